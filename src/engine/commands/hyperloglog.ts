/** `PFADD`, `PFCOUNT` and `PFMERGE`, which edit a string in place. */
import {
  cacheCount,
  cachedCount,
  densified,
  emptyHyperLogLog,
  HIGHEST_SPARSE_RANK,
  HLL_HEADER,
  HLL_REGISTERS,
  isDense,
  isHyperLogLog,
  MOST_SPARSE_GROWTH,
  markStale,
  mergeRegisters,
  raiseDense,
  raiseSparse,
} from '../../encodings/hyperloglog.js';
import { estimateCount, registerOf } from '../../encodings/hyperloglog-count.js';
import { newSdsHeader, SdsHeader, sdsHeaderFor } from '../../encodings/sds.js';
import type { Arguments } from '../arguments.js';
import { allKeys, type CommandSet } from '../command.js';
import type { Database } from '../database.js';
import { CommandError, OK, type Reply } from '../reply.js';
import type { Runtime } from '../runtime.js';
import type { Session } from '../session.js';
import type { Sds } from '../values/sds.js';
import { StringValue } from '../values/string.js';

const NOT_A_HYPERLOGLOG = new CommandError('WRONGTYPE Key is not a valid HyperLogLog string value.');
const DAMAGED = new CommandError('INVALIDOBJ Corrupted HLL object detected');
/** The most spare room that a `stepped` release gives a sparse string at once. */
const LARGEST_STEP = 300;

function find(db: Database, key: string): StringValue | undefined {
  const value = db.get<StringValue>(key, 'string');
  if (value && !isHyperLogLog(value.text(0, HLL_HEADER), value.length)) throw NOT_A_HYPERLOGLOG;
  return value;
}

function toEdit(db: Database, key: string, found: StringValue | undefined): Sds {
  return (found ?? db.add(key, StringValue.raw(db.runtime, emptyHyperLogLog()))).unshare(db, key);
}

const allocated = ({ target }: Runtime, sds: Sds): number => target.allocator.usable(sds.header + sds.capacity + 1);

function makeDense(runtime: Runtime, sds: Sds, cause: string): void {
  if (isDense(sds.bytes)) return;
  const before = allocated(runtime, sds);
  const dense = densified(sds.view());
  if (dense === null) throw DAMAGED;
  sds.bytes = dense;
  sds.length = dense.length;
  sds.allocate(runtime.target, newSdsHeader(runtime.profile.sdsHeader, dense.length), dense.length);
  runtime.tracer?.note('conversion', `sparse → dense HyperLogLog: ${cause}`, allocated(runtime, sds) - before);
}

/** The server makes room for the largest edit before it knows whether there will be one. */
function makeRoomForRuns(runtime: Runtime, sds: Sds): void {
  const { hllGrowth, sdsHeader } = runtime.profile;
  const limit = runtime.settings.hllSparseMaxBytes;
  const { length, capacity } = sds;
  const needed = length + MOST_SPARSE_GROWTH;
  if (hllGrowth === 'greedy') sds.makeRoom(runtime, MOST_SPARSE_GROWTH);
  else if (capacity < limit && capacity < needed) {
    const before = allocated(runtime, sds);
    const wanted = Math.min(needed + Math.min(needed, LARGEST_STEP), limit);
    sds.allocate(runtime.target, Math.max(SdsHeader.TYPE_8, sdsHeaderFor(sdsHeader, wanted)), wanted);
    if (hllGrowth === 'stepped') sds.capacity = wanted;
    const detail = `capacity ${capacity} → ${sds.capacity} for a sparse HyperLogLog of ${length} bytes`;
    runtime.tracer?.note('sds-growth', detail, allocated(runtime, sds) - before);
  }
  sds.setLength(runtime, needed);
  sds.setLength(runtime, length);
}

/** Raises one register, and tells whether it was lower. */
function raise(runtime: Runtime, sds: Sds, index: number, rank: number): boolean {
  if (rank > HIGHEST_SPARSE_RANK) makeDense(runtime, sds, `no run can hold rank ${rank}`);
  if (isDense(sds.bytes)) return raiseDense(sds.bytes, index, rank);
  makeRoomForRuns(runtime, sds);
  const limit = runtime.settings.hllSparseMaxBytes;
  const outcome = raiseSparse(sds.bytes, sds.length, index, rank, limit);
  if (outcome === 'damaged') throw DAMAGED;
  if (outcome === 'unchanged') return false;
  if (outcome === 'full') {
    makeDense(runtime, sds, `it would pass hll-sparse-max-bytes ${limit}`);
    return raiseDense(sds.bytes, index, rank);
  }
  sds.setLength(runtime, outcome);
  markStale(sds.bytes);
  return true;
}

function add({ db, engine }: Session, args: Arguments): Reply {
  const found = find(db, args[1]);
  const sds = toEdit(db, args[1], found);
  let changed = found === undefined;
  for (let i = 2; i < args.length; i++) {
    const { index, rank } = registerOf(args[i]);
    if (raise(engine, sds, index, rank)) changed = true;
  }
  if (changed) markStale(sds.bytes);
  return Number(changed);
}

function unionOf(db: Database, keys: Arguments): { ranks: Uint8Array; anyDense: boolean } {
  const union = { ranks: new Uint8Array(HLL_REGISTERS), anyDense: false };
  for (const key of keys) {
    const bytes = find(db, key)?.bytes();
    if (bytes === undefined) continue;
    if (!mergeRegisters(union.ranks, bytes)) throw DAMAGED;
    union.anyDense ||= isDense(bytes);
  }
  return union;
}

function count({ db, engine }: Session, args: Arguments): Reply {
  const estimate = (): number => estimateCount(unionOf(db, allKeys(args)).ranks, engine.profile.hllEstimator);
  if (args.length > 2) return estimate();
  const bytes = find(db, args[1])?.unshare(db, args[1]).bytes;
  if (bytes === undefined) return 0;
  // Registers that a client has filled by hand can make the estimate infinite.
  const counted = cachedCount(bytes) ?? BigInt(Math.min(estimate(), 2 ** 63));
  cacheCount(bytes, counted);
  return BigInt.asIntN(64, counted);
}

function merge({ db, engine }: Session, args: Arguments): Reply {
  const { ranks, anyDense } = unionOf(db, allKeys(args));
  const sds = toEdit(db, args[1], find(db, args[1]));
  if (anyDense) makeDense(engine, sds, 'it is merged with a dense one');
  else if (!engine.profile.hllMergeKeepsSparse) makeDense(engine, sds, 'this release makes every merge dense');
  for (let index = 0; index < HLL_REGISTERS; index++) if (ranks[index] > 0) raise(engine, sds, index, ranks[index]);
  markStale(sds.bytes);
  return OK;
}

export const HYPERLOGLOG_COMMANDS: CommandSet = {
  PFADD: { arity: -2, write: true, run: add },
  PFCOUNT: { arity: -2, keys: allKeys, run: count },
  PFMERGE: { arity: -2, write: true, keys: allKeys, run: merge },
};
