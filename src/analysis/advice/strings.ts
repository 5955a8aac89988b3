/** Strings that just miss an allocator size class, and many small ones that would cost less as fields of hashes. */
import { formatBytes, plural } from '../../base/figures.js';
import { newSdsHeader } from '../../encodings/sds.js';
import { Meter } from '../../memory/meter.js';
import { meterShape } from '../../memory/predict/key.js';
import { ValueShape } from '../../memory/shape.js';
import type { Target } from '../../target/target.js';
import type { Advice, PatternRow } from '../report.js';
import { type Adviser, fixedLengthOf, type KeyWatcher, targetOf } from './adviser.js';

const COLUMNS = ['class.keys', 'class.saves', 'small.keys', 'small.allocated', 'small.names', 'small.values'] as const;
const [CLASS_KEYS, CLASS_SAVES, SMALL_KEYS, SMALL_ALLOCATED, SMALL_NAMES, SMALL_VALUES] = COLUMNS.keys();

/** A value is just past a size class if it is within this many bytes of it, or within a 32nd of its length. */
const LEAST_TRIM = 4;
const TRIM_BITS = 5;
const FIELDS_PER_BUCKET = 100;

function watch({ profile, allocator, settings }: Target): KeyWatcher {
  return (record, cells, at) => {
    if (record.type !== 'string' || record.subtype !== null) return;
    const { length, cost } = record;
    if (cost.encoding === 'raw') {
      const requested = newSdsHeader(profile.sdsHeader, length) + length + 1;
      const trimmed = Math.max(requested - Math.max(LEAST_TRIM, length >>> TRIM_BITS), 1);
      const saves = allocator.usable(requested) - allocator.usable(trimmed);
      if (saves > 2 * (requested - trimmed)) {
        cells[at + CLASS_KEYS]++;
        cells[at + CLASS_SAVES] += saves;
      }
    }
    if (record.expiresAt !== null || length > settings.hashMaxValue) return;
    cells[at + SMALL_KEYS]++;
    cells[at + SMALL_ALLOCATED] += cost.allocated;
    cells[at + SMALL_NAMES] += record.keyEnd - record.keyStart;
    cells[at + SMALL_VALUES] += length;
  };
}

function classAdvice({ pattern, extra }: PatternRow): Advice[] {
  const keys = extra[COLUMNS[CLASS_KEYS]];
  if (!keys) return [];
  const saves = extra[COLUMNS[CLASS_SAVES]];
  const finding = `${plural(keys, 'value is', 'values are')} just past an allocator size class, which costs ${formatBytes(saves / keys)} a key.`;
  const action = `Shorten ${keys === 1 ? 'it' : 'them'} by ${LEAST_TRIM} bytes or 3%, whichever is more.`;
  return [{ kind: 'size-class', pattern, keys, saves, finding, action }];
}

/** The cost of one full bucket. Its fields and values are taken as text of their mean lengths, rounded up. */
function bucketBytes(meter: Meter, shape: ValueShape, fields: number, name: number, id: number, value: number): number {
  shape.begin('hash', 'elements');
  for (let field = 0; field < fields; field++) {
    shape.elements.add(id, Number.NaN);
    shape.elements.add(value, Number.NaN);
  }
  shape.length = fields;
  shape.largestElement = Math.max(id, value);
  meterShape(meter, shape, name, false, 'afresh');
  return meter.allocated;
}

function bucketAdvice(meter: Meter, shape: ValueShape, row: PatternRow): Advice[] {
  const [keys, allocated, names, values] = COLUMNS.slice(SMALL_KEYS).map((column) => row.extra[column] ?? 0);
  const fixed = fixedLengthOf(row);
  const fields = Math.min(FIELDS_PER_BUCKET, meter.target.settings.hashMaxEntries);
  if (fixed === null || keys < FIELDS_PER_BUCKET || fields === 0) return [];
  const buckets = Math.ceil(keys / fields);
  const id = Math.max(1, Math.ceil(names / keys - fixed));
  const bytes =
    buckets * bucketBytes(meter, shape, fields, fixed + String(buckets).length, id, Math.ceil(values / keys));
  const finding = `${plural(keys, 'small string')} without a TTL cost ${formatBytes(allocated / keys)} each, and would cost ${formatBytes(bytes / keys)} as fields.`;
  const action = `Spread them over ${plural(buckets, 'hash', 'hashes')} of about ${fields} fields, with the id as the field.`;
  return [{ kind: 'bucket-strings', pattern: row.pattern, keys, saves: allocated - bytes, finding, action }];
}

export const STRING_ADVISER: Adviser = {
  columns: COLUMNS,
  watch,
  advise(report) {
    const meter = new Meter(targetOf(report));
    const shape = new ValueShape();
    return report.patterns.flatMap((row) => [...classAdvice(row), ...bucketAdvice(meter, shape, row)]);
  },
};
