/** Hard limits on commands, datasets, redis.conf and `serve`. docs/limits.md has the table. */
import { constants } from 'node:buffer';

const KIB = 1024;
const MIB = 1024 * KIB;

/** The longest string that V8 has, 24 bytes short of a server's default of 512 MiB. */
export const LARGEST_ARGUMENT = constants.MAX_STRING_LENGTH;
export const MOST_ARGUMENTS = 32 * 1024 * 1024;
/** A server's default `client-query-buffer-limit`. */
export const LARGEST_COMMAND = 1024 * MIB;
export const LONGEST_SCRIPT_LINE = 256 * MIB;
/** The `N` of a script's line `N command …`. */
export const MOST_REPEATS = 100_000_000;

/** A table's row, or a JSON value that is read whole. */
export const LARGEST_DATASET_ROW = 128 * MIB;
export const DEEPEST_JSON = 256;

/** A redis.conf, each file that it includes, an AOF manifest, and a PEM file. */
export const LARGEST_SETTINGS_FILE = 16 * MIB;
export const DEEPEST_INCLUDE = 16;
export const MOST_INCLUDED_FILES = 1000;
export const LARGEST_SAVED_REPORT = 256 * MIB;
/** A download of a `.gz` file is sometimes compressed again on the way. */
export const MOST_GZIP_LAYERS = 3;

/** A server's default `maxclients`. */
export const MOST_CLIENTS = 10_000;
/** As on a server. */
export const LONGEST_INLINE_COMMAND = 64 * KIB;
/** The unfinished commands and unsent replies of all clients together. */
export const LARGEST_CLIENT_BUFFERS = 1024 * MIB;
