/** The bounds on what one command, or one write of many, may ask of a server. Each keeps it to a millisecond or two. */
const KIB = 1024;

/** The SAMPLES of the MEMORY USAGE that every key gets. */
export const FIRST_SAMPLES = 128;
/** MEMORY USAGE counts no less for a separately allocated part, so a key that reports little has few of them. */
export const LEAST_PART_BYTES = 16;
export const SURELY_COUNTED_BYTES = FIRST_SAMPLES * LEAST_PART_BYTES;
/** The most separately allocated parts that one MEMORY USAGE or DUMP visits. */
export const MOST_ELEMENTS = 4096;
/** The most memory that a key may have and still be dumped. */
export const LARGEST_DUMP = 256 * KIB;

/** A walk starts with few elements, since it does not know their size, and then aims at `STEP_BYTES` a step. */
export const FIRST_STEP_ELEMENTS = 8;
export const STEP_ELEMENTS = 1000;
export const STEP_BYTES = 128 * KIB;
/** The most bytes that are read of one key before the rest is extrapolated, for each element of the walk limit. */
export const WALK_BYTES_PER_ELEMENT = 128;
/** The groups of a large stream whose consumers are asked for. */
export const MOST_GROUPS = 1000;

/** One write asks for about this many bytes to be serialized, with an element counted as `ELEMENT_WORK` bytes. */
export const BATCH_WORK = 512 * KIB;
export const ELEMENT_WORK = 64;
/** What a request for something of unknown size counts as. */
export const UNKNOWN_WORK = 4 * KIB;
