/** Hard limits on input, each above what a server accepts by default. docs/limits.md has the table. */
const MIB = 1024 * 1024;

/** A key's name, or a packed value that has to be looked into. A server never packs more than 1 GiB. */
export const LARGEST_DUMP_STRING = 1024 * MIB + 64;
