/** Keeps the turning points of a replay as rows for a report. */
import type { TraceRow } from '../analysis/trace.js';
import { textOf } from '../base/text.js';
import { matcherFor } from '../engine/matcher.js';
import { showCommand } from '../sources/commands/player.js';
import type { ReplayOptions } from '../sources/replay.js';

/** With `pattern`, only what happened to a key that matches it is kept. */
export function traceInto(rows: TraceRow[], pattern?: string): ReplayOptions['trace'] {
  const matches = pattern === undefined ? null : matcherFor(Buffer.from(pattern).toString('latin1'));
  return ({ kind, db, key, detail, bytes, byCron }, place, args) => {
    if (matches !== null && (key === null || !matches(key))) return;
    rows.push({
      kind,
      db,
      key: key === null ? null : textOf(Buffer.from(key, 'latin1')),
      detail,
      bytes,
      place: byCron ? null : place,
      command: byCron ? null : showCommand(args),
    });
  };
}
