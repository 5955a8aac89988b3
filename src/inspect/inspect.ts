/** Takes one key apart: its row, its allocations with their fields, and the reasons for its encoding. */
import { type KeyRow, rowOf } from '../analysis/key-row.js';
import { formatCount, plural } from '../base/figures.js';
import { MOST_INSPECTED_BYTES, MOST_INSPECTED_FIELDS } from '../base/limits.js';
import { RecordFiller } from '../engine/records.js';
import type { FoundKey } from '../sources/one-key/found-key.js';
import { nameOf } from '../target/target.js';
import { Dissector } from './dissector.js';
import type { Depth } from './field-writer.js';
import type { Allocation, Inspection } from './inspection.js';
import { Case } from './reasons/case.js';
import { reasonsFor } from './reasons/index.js';

export const DEPTHS = {
  /** For a screen. */
  brief: { allocations: 2, items: 16, bytes: 96 },
  /** For a page that scrolls. */
  page: { allocations: 4, items: 64, bytes: 256 },
  /** For a program. A pack under the default limits is whole. */
  data: { allocations: 16, items: 2048, bytes: 4096 },
  all: { allocations: Number.POSITIVE_INFINITY, items: Number.POSITIVE_INFINITY, bytes: Number.POSITIVE_INFINITY },
} as const satisfies Record<string, Depth>;

interface Anatomy extends Pick<Inspection, 'tree' | 'allocations' | 'warnings'> {
  readonly row: KeyRow;
}

function unseen(bytes: number, about: string): Allocation {
  const field = { name: 'unseen', offset: 0, length: bytes, value: null, hex: null, role: 'unused', about } as const;
  return { name: 'unseen', requested: bytes, allocated: bytes, fields: [field] };
}

/** A live key is shown as it was rebuilt. What the server holds beyond that is a row of its own. */
function asOnServer(anatomy: Anatomy, { record, whole }: NonNullable<FoundKey['live']>): Anatomy {
  const [rebuilt, actual] = [anatomy.row, rowOf(record)];
  const excess = actual.allocated - rebuilt.allocated;
  if (excess === 0) return { ...anatomy, row: actual };
  const warning = whole
    ? `The bytes are those of the key rebuilt from its contents, which takes ${plural(rebuilt.allocated, 'byte')}. On the server it takes ${actual.exact ? '' : 'about '}${formatCount(actual.allocated)}: its history and chance do not show in its contents.`
    : `Only a part was read (length ${formatCount(rebuilt.length)} of ${formatCount(actual.length)}), and the bytes are those of a key that holds no more. --walk-limit all reads everything.`;
  const warnings = [...anatomy.warnings, warning];
  if (excess < 0)
    return { ...anatomy, row: { ...rebuilt, length: actual.length, method: actual.method, exact: false }, warnings };
  const rest = unseen(excess, whole ? 'what the server holds beyond the contents' : 'the part that was not read');
  const branch = { name: rest.name, count: 1, requested: excess, allocated: excess, children: [] };
  return { row: actual, tree: [...anatomy.tree, branch], allocations: [...anatomy.allocations, rest], warnings };
}

function dissect({ engine, db, key, stored, facts, warnings }: FoundKey, depth: Depth, mostFields: number): Anatomy {
  const record = new RecordFiller(engine).fill(db, key, stored);
  if (facts) {
    record.idleSeconds = facts.idleSeconds;
    record.frequency = facts.frequency;
    record.cost.exact &&= facts.exact;
  }
  const allowance = { fields: mostFields, bytes: MOST_INSPECTED_BYTES };
  const dissector = new Dissector(engine, key, stored, depth, allowance);
  const cutShort = depth === DEPTHS.all && (allowance.fields <= 0 || allowance.bytes <= 0);
  const limit = `--all stops at ${plural(mostFields, 'field')} or ${plural(MOST_INSPECTED_BYTES, 'byte')} of values. The rest stays folded.`;
  return {
    row: rowOf(record),
    tree: dissector.tree(),
    allocations: dissector.allocations(),
    warnings: cutShort ? [...warnings, limit] : warnings,
  };
}

export function inspectKey(found: FoundKey, depth: Depth, mostFields: number = MOST_INSPECTED_FIELDS): Inspection {
  const { engine, key, stored, live } = found;
  // Measuring another form of the key is no turning point.
  engine.tracer = null;
  const rebuilt = dissect(found, depth, mostFields);
  const { row, ...anatomy } = live ? asOnServer(rebuilt, live) : rebuilt;
  const reasons = reasonsFor(new Case(engine, key, stored, row.length));
  return {
    ...row,
    source: found.source,
    target: nameOf(engine.target),
    now: engine.now,
    ...reasons,
    ...(live?.whole === false && { next: null }),
    history: found.history.map(({ place, command, detail, bytes }) => ({ place, command, detail, bytes })),
    ...anatomy,
  };
}
