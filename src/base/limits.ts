/** Hard limits on input, each above what a server accepts by default. docs/limits.md has the table. */
const MIB = 1024 * 1024;

/** A key's name, or a packed value that has to be looked into. A server never packs more than 1 GiB. */
export const LARGEST_DUMP_STRING = 1024 * MIB + 64;

/** The pending entries of a stream that are kept to count the trees that index them. Beyond it those are estimates. */
export const KEPT_PENDING_ENTRIES = 500_000;

/** The groups of a stream that are sized one by one. The rest are summed, which can cost Valkey's figure a byte. */
export const KEPT_STREAM_GROUPS = 1000;
