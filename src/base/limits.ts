/** Hard limits on input, each above what a server accepts by default. docs/limits.md has the table. */
const MIB = 1024 * 1024;

/** A key's name, or a packed value that has to be looked into. A server never packs more than 1 GiB. */
export const LARGEST_DUMP_STRING = 1024 * MIB + 64;

/** The pending entries of a stream that are kept to count the trees that index them. Beyond it those are estimates. */
export const KEPT_PENDING_ENTRIES = 500_000;

/** The groups of a stream that are sized one by one. The rest are summed, which can cost Valkey's figure a byte. */
export const KEPT_STREAM_GROUPS = 1000;

/** The elements that `SRANDMEMBER` or `HRANDFIELD` may be asked for with repeats. The engine builds a reply whole. */
export const LARGEST_SAMPLE = 10_000_000;

/** The field TTLs of a hash that are kept to size the index that orders them. Beyond it that index is an estimate. */
export const KEPT_FIELD_TTLS = 200_000;

/** The elements of a hash or a set that the engine makes room for on a dump's word. For more, it reads them first. */
export const TRUSTED_COUNT = 1_000_000;

/** A file of budgets. Anything larger was named by mistake. */
export const LARGEST_BUDGET_FILE = MIB;

/** The fields that `inspect --all` lists, and the bytes of values that it spells out. The rest stays folded. */
export const MOST_INSPECTED_FIELDS = 250_000;
export const MOST_INSPECTED_BYTES = 4 * MIB;
