/** Every command that the engine implements. */
import type { CommandSet } from '../command.js';

export const COMMAND_SETS: readonly CommandSet[] = [];
