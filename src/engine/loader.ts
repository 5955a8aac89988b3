/** How a type is read from a dump. Each file in loaders/ exports one `LoaderSet`. */
import type { RdbInput } from '../rdb/input.js';
import type { Runtime } from './runtime.js';
import type { Value } from './value.js';

/**
 * Reads the value that comes next in `input` and builds what the target holds after loading it. It returns null for an
 * empty collection, which a server skips, and calls `input.fail` for damage. `RESTORE` and `DEBUG RELOAD` use it too.
 */
export type Loader = (input: RdbInput, runtime: Runtime, rdbType: number) => Value | null;

/** Loaders by `RdbType`. */
export type LoaderSet = Readonly<Record<number, Loader>>;
