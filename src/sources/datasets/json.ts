/**
 * Reads the rows of a JSON or NDJSON file, a piece at a time, wherever in it they are:
 *
 *     {"id": 1} {"id": 2}                     one after another
 *     [{"id": 1}, {"id": 2}]                  an array
 *     {"data": {"users": [{"id": 1}]}}        an array inside an answer
 *     {"ann": {"id": 1}, "bo": {"id": 2}}     the members of an object
 */
import type { ByteStream } from '../../base/byte-stream.js';
import { LARGEST_DATASET_ROW } from '../../base/source-limits.js';
import { printable } from '../../base/text.js';
import { DamagedInput, type Player } from '../commands/player.js';
import { prepend, readChunk, readUpTo } from '../input/queued-stream.js';
import { JsonFault, JsonValues } from './json-values.js';
import { type Cell, quoteText, Row, type RowSink, rowOf } from './row.js';

const SAMPLE_BYTES = 1024 * 1024;
const CHUNK_BYTES = 64 * 1024;
const SAMPLE_ROWS = 20;

/** The names that lead from a value at the top to the array or object of rows. Null where those values are the rows. */
type RowsPath = readonly string[] | null;

/** The first values at the top. The last may lack its end. */
function firstValues(head: Buffer): Cell[] {
  const values: Cell[] = [];
  const reader = new JsonValues((value, _, open) => {
    if (open.length === 0) values.push(value);
    return false;
  });
  try {
    for (let at = 0; at < head.length && values.length < SAMPLE_ROWS; at += CHUNK_BYTES) {
      reader.write(head.subarray(at, at + CHUNK_BYTES));
    }
  } catch (error) {
    // It is reported when the rows are read, after those before it.
    if (!(error instanceof JsonFault)) throw error;
  }
  return reader.open.length > 0 ? [...values, reader.open[0].value] : values;
}

interface Candidate {
  readonly path: RowsPath;
  readonly rows: readonly Cell[];
}

function* arraysUnder(value: Cell, path: readonly string[]): Generator<Candidate> {
  if (Array.isArray(value)) yield { path, rows: value };
  else if (value instanceof Row) {
    for (const [at, name] of value.names.entries()) yield* arraysUnder(value.cells[at], [...path, name]);
  }
}

function findRows(values: readonly Cell[], columns: readonly string[]): RowsPath {
  const [first = null] = values;
  const isAlone = values.length === 1;
  if (Array.isArray(first)) return isAlone || first[0] instanceof Row ? [] : null;
  if (!(first instanceof Row)) return null;

  const top: Candidate = { path: null, rows: values };
  const arrays = [...arraysUnder(first, [])].sort((a, b) => b.rows.length - a.rows.length);
  const ofObjects = arrays.filter(({ rows }) => rows[0] instanceof Row);
  const members: Candidate = { path: [], rows: first.cells };
  const isMap = first.cells.every((cell) => cell instanceof Row);
  // In the order of their likelihood, which decides between two that have as many of the columns.
  let candidates = [top, ...ofObjects];
  if (isAlone && isMap && first.cells.length > (ofObjects[0]?.rows.length ?? 0)) candidates = [members, top, ...arrays];
  else if (isAlone) candidates = [...ofObjects, top, ...arrays, members];
  const found = candidates.map(({ rows }) => {
    const sample = rows.slice(0, SAMPLE_ROWS).map(rowOf);
    return columns.filter((column) => sample.some((row) => row.get(column) !== undefined)).length;
  });
  return candidates[found.indexOf(found.reduce((most, each) => Math.max(most, each)))].path;
}

/** `text` is UTF-8. */
export async function readJson(text: ByteStream, player: Player, sink: RowSink): Promise<void> {
  const head = readUpTo(text, SAMPLE_BYTES);
  const path = findRows(firstValues(head), sink.columns);
  if (path?.length) player.warn(`${player.name}: the rows were taken from ${quoteText(path.join('.'))}.`);
  const depth = path === null ? 0 : path.length + 1;
  let heldSince = 0;
  const reader: JsonValues = new JsonValues((value, name, open) => {
    if (open.length > depth) return false;
    heldSince = reader.offset;
    const isRow = open.length === depth && (path ?? []).every((step, at) => open[at + 1].name === step);
    if (isRow) sink.take(rowOf(value), name);
    return true;
  });
  player.line = () => reader.line;
  const stream = prepend(head, text);
  try {
    for (let read = 0, chunk = readChunk(stream, CHUNK_BYTES); chunk.length > 0; ) {
      reader.write(chunk);
      read += chunk.length;
      if (read - heldSince > LARGEST_DATASET_ROW) {
        throw new JsonFault(`a row is over the limit of ${LARGEST_DATASET_ROW} bytes`);
      }
      await player.hasRead(chunk.length);
      chunk = readChunk(stream, CHUNK_BYTES);
    }
    reader.end();
  } catch (error) {
    throw error instanceof JsonFault ? new DamagedInput(`${player.place()}: ${printable(error.message)}.`) : error;
  }
}
