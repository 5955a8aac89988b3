/**
 * The cursor that an interrupted scan prints: one part for each unfinished node, with commas between them.
 *
 *     3f9a01c2.0.81920        the start of the node's run id . the database . SCAN's cursor
 *
 * A restart changes the run id, and also the hash seed, without which SCAN's cursor means nothing.
 */
import { createHash } from 'node:crypto';
import { AnatomyError } from '../../base/error.js';
import { printable } from '../../base/text.js';

export interface Position {
  readonly db: number;
  readonly cursor: string;
}

export const START: Position = { db: 0, cursor: '0' };
const ID_LENGTH = 8;

/** A node that hides its run id goes by its address. */
export const nodeIdOf = (runId: string | null, label: string): string =>
  (runId ?? createHash('sha1').update(label).digest('hex')).slice(0, ID_LENGTH);

export const formatResume = (positions: [id: string, position: Position][]): string =>
  positions.map(([id, { db, cursor }]) => `${id}.${db}.${cursor}`).join(',');

/** Where each of the nodes goes on; null for one that had finished. */
export function parseResume(text: string, ids: readonly string[]): (Position | null)[] {
  const positions: (Position | null)[] = ids.map(() => null);
  for (const part of text.trim().split(',')) {
    const [, id, db, cursor] = /^(\w+)\.(\d{1,9})\.(\d{1,20})$/.exec(part) ?? [];
    if (id === undefined) {
      throw new AnatomyError(`--resume takes the cursor that an interrupted scan printed, not "${printable(text)}".`);
    }
    if (!ids.includes(id)) {
      throw new AnatomyError(
        'The --resume cursor is of another server, or of one that has restarted since. Scan again.',
      );
    }
    positions[ids.indexOf(id)] = { db: Number(db), cursor };
  }
  return positions;
}
