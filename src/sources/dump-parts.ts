/** The dumps among a replay's inputs: whole ones, and the preambles of append-only files. */
import { type LeftOutKeys, loadDump } from '../engine/dump-load.js';
import { keyspaceTotals } from '../engine/totals.js';
import { DumpReader } from '../rdb/dump-reader.js';
import { DumpFault } from '../rdb/input.js';
import { DamagedInput, type Player } from './commands/player.js';
import { dumpWarnings } from './dump-notes.js';
import type { Part } from './parts.js';

export const beginsWithDump = ({ kind }: Part): boolean => kind === 'dump' || kind === 'preamble';

/** Reads the header, which names the server and the time. */
export function dumpReaderOf({ input }: Part): DumpReader {
  try {
    return new DumpReader(input.stream, { name: input.name });
  } catch (error) {
    throw input.explain(error);
  }
}

export async function loadPart(part: Part, reader: DumpReader, player: Player, leftOut: LeftOutKeys): Promise<void> {
  const { engine } = player;
  try {
    for (const _ of loadDump(engine, reader, leftOut)) await player.breathe();
  } catch (error) {
    throw error instanceof DumpFault ? new DamagedInput((reader.explain(error) as Error).message) : error;
  }
  const { databases } = keyspaceTotals(engine);
  const endsItsFile = part.kind === 'dump';
  for (const warning of dumpWarnings(part.input.name, reader, engine.target, databases, endsItsFile))
    player.warn(warning);
}
