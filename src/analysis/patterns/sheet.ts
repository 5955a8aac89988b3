/** The figures of pattern rows while a scan runs: one line of a typed array for each row. */
import { KEY_TYPES, type KeyRecord, type KeyType } from '../../memory/key-record.js';
import type { PatternRow } from '../report.js';
import { nullIfUnknown } from '../sums.js';

const MAX_ALLOCATED = 0;
const MAX_LENGTH = 1;
/** From here on every column is a sum. */
const KEYS = 2;
const ALLOCATED = 3;
const MEMORY_USAGE = 4;
const PAYLOAD = 5;
const KEY_BYTES = 6;
const LENGTH = 7;
const KEYS_WITH_TTL = 8;
const ALLOCATED_WITH_TTL = 9;
const ESTIMATED_KEYS = 10;
const EXTRA = 11;

/** Numbers types and encodings, so that a line can note all that it has seen in one integer. */
export class Labels {
  private readonly encodings: string[] = [];

  /** A bit for the type, and above those a bit for the encoding. */
  of(type: KeyType, encoding: string): number {
    if (!this.encodings.includes(encoding)) this.encodings.push(encoding);
    return (1 << KEY_TYPES.indexOf(type)) | (1 << (KEY_TYPES.length + this.encodings.indexOf(encoding)));
  }

  namesIn(label: number): Pick<PatternRow, 'types' | 'encodings'> {
    return {
      types: KEY_TYPES.filter((_, at) => (label & (1 << at)) !== 0).sort(),
      encodings: this.encodings.filter((_, at) => (label & (1 << (KEY_TYPES.length + at))) !== 0).sort(),
    };
  }
}

export class Sheet {
  readonly cells: Float64Array;
  private readonly width: number;
  private readonly labels: Int32Array;

  constructor(
    lines: number,
    private readonly names: Labels,
    private readonly extraColumns: readonly string[],
  ) {
    this.width = EXTRA + extraColumns.length;
    this.cells = new Float64Array(lines * this.width);
    this.labels = new Int32Array(lines);
  }

  /** Adds `count` keys like `record`. Returns where the line's extra columns start in `cells`. */
  add(line: number, record: KeyRecord, label: number, count: number): number {
    const { cells } = this;
    const { cost, length } = record;
    const { allocated } = cost;
    const at = line * this.width;
    if (allocated > cells[at + MAX_ALLOCATED]) cells[at + MAX_ALLOCATED] = allocated;
    if (length > cells[at + MAX_LENGTH]) cells[at + MAX_LENGTH] = length;
    cells[at + KEYS] += count;
    cells[at + ALLOCATED] += allocated * count;
    cells[at + MEMORY_USAGE] += (cost.memoryUsage ?? Number.NaN) * count;
    cells[at + PAYLOAD] += cost.payload * count;
    cells[at + KEY_BYTES] += (record.keyEnd - record.keyStart) * count;
    cells[at + LENGTH] += length * count;
    if (record.expiresAt !== null) {
      cells[at + KEYS_WITH_TTL] += count;
      cells[at + ALLOCATED_WITH_TTL] += allocated * count;
    }
    if (!cost.exact) cells[at + ESTIMATED_KEYS] += count;
    this.labels[line] |= label;
    return at + EXTRA;
  }

  keysOn(line: number): number {
    return this.cells[line * this.width + KEYS];
  }

  /** Adds one line to another and empties it. */
  move(line: number, into: number): void {
    const { cells, width, labels } = this;
    for (let column = 0, from = line * width, to = into * width; column < width; column++, from++, to++) {
      if (cells[from] === 0) continue;
      if (column >= KEYS) cells[to] += cells[from];
      else if (cells[from] > cells[to]) cells[to] = cells[from];
      cells[from] = 0;
    }
    labels[into] |= labels[line];
    labels[line] = 0;
  }

  rowOn(line: number, pattern: string, origin: PatternRow['origin']): PatternRow {
    const cell = (column: number): number => this.cells[line * this.width + column];
    const extras = this.extraColumns.map((name, at) => [name, cell(EXTRA + at)] as const);
    return {
      pattern,
      keys: cell(KEYS),
      allocated: cell(ALLOCATED),
      memoryUsage: nullIfUnknown(cell(MEMORY_USAGE)),
      origin,
      payload: cell(PAYLOAD),
      keyBytes: cell(KEY_BYTES),
      length: cell(LENGTH),
      keysWithTtl: cell(KEYS_WITH_TTL),
      allocatedWithTtl: cell(ALLOCATED_WITH_TTL),
      estimatedKeys: cell(ESTIMATED_KEYS),
      maxAllocated: cell(MAX_ALLOCATED),
      maxLength: cell(MAX_LENGTH),
      ...this.names.namesIn(this.labels[line]),
      extra: Object.fromEntries(extras.filter(([, amount]) => amount !== 0)),
    };
  }

  clear(): void {
    this.cells.fill(0);
    this.labels.fill(0);
  }
}
