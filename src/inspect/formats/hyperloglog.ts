/** The header and the registers of a HyperLogLog. encodings/hyperloglog.ts draws them. */
import { plural } from '../../base/figures.js';
import {
  cachedCount,
  HLL_HEADER,
  HLL_MAGIC,
  isDense,
  runLength,
  runRank,
  runSize,
} from '../../encodings/hyperloglog.js';
import type { FieldWriter } from '../field-writer.js';
import { integer, shownInteger, tag } from '../members.js';

const UNUSED_BYTES = 3;
const COUNT_BYTES = 8;

function writeRuns(out: FieldWriter, bytes: Buffer, base: number): void {
  let runs = 0;
  for (let at = HLL_HEADER; at < bytes.length; at += runSize(bytes[at])) runs++;
  out.items('runs', runs, base + bytes.length, () => {
    const at = out.offset - base;
    const [rank, length] = [runRank(bytes[at]), runLength(bytes, at)];
    const width = Math.min(runSize(bytes[at]), bytes.length - at);
    const run =
      rank > 0
        ? integer('data', 0, '1 to 4 registers of one rank', `${length} × rank ${rank}`)
        : integer('size', 0, `up to ${width === 1 ? '64' : '16,384'} empty registers`, plural(length, 'zero'));
    out.copy(rank > 0 ? 'VAL' : width === 1 ? 'ZERO' : 'XZERO', width, bytes, run, base);
  });
}

export function writeHyperLogLog(out: FieldWriter, bytes: Buffer): void {
  const base = out.offset;
  const count = cachedCount(bytes);
  out.copy('magic', HLL_MAGIC.length, bytes, tag(0, HLL_MAGIC, 'marks the string as a HyperLogLog'), base);
  out.copy('encoding', 1, bytes, tag(0, isDense(bytes) ? 'dense' : 'sparse', 'every register, or runs of them'), base);
  out.copy('notused', UNUSED_BYTES, bytes, integer('unused', 0, 'reserved'), base);
  const card = integer('state', 0, 'the last PFCOUNT; top bit: stale', count === null ? 'stale' : shownInteger(count));
  out.copy('card', COUNT_BYTES, bytes, card, base);
  if (isDense(bytes)) out.bytes('registers', bytes.subarray(HLL_HEADER), '16,384 ranks of 6 bits each', false);
  else writeRuns(out, bytes, base);
}
