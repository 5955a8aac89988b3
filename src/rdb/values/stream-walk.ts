/**
 * Walks a stream in a dump and tells a visitor of each part. The numbers are the types that added a part.
 *
 *     stream    = nodes | length | last id | [19: first id | highest deleted id | entries added] | groups | [26: idmp]
 *     node      = id as a 16-byte string | listpack
 *     group     = name | last delivered id | [19: entries read] | pending … | consumers | [27: released ids]
 *     pending   = 16-byte id | delivery time | delivery count
 *     consumer  = name | seen time | [21: active time] | 16-byte ids
 *     idmp      = seconds | ids for each producer | producers | ids added | duplicates
 *     producer  = name | (idempotent id | id) …
 *
 * Each list starts with its length.
 */
import { msOf, STREAM_ID_BYTES, streamId } from '../../encodings/stream-id.js';
import { NodeSurvey } from '../../encodings/stream-node.js';
import { RdbType } from '../format.js';
import type { RdbInput } from '../input.js';

/** What a stream of some RDB type records beyond the first type. */
export interface StreamFormat {
  readonly counters: boolean;
  readonly activeTime: boolean;
  readonly idempotency: boolean;
  /** Pending entries that `XNACK` has taken from their consumer. */
  readonly released: boolean;
}

export function streamFormat(rdbType: number | null): StreamFormat {
  const type = rdbType ?? RdbType.STREAM;
  return {
    counters: type >= RdbType.STREAM_2,
    activeTime: type >= RdbType.STREAM_3,
    idempotency: type >= RdbType.STREAM_4,
    released: type >= RdbType.STREAM_5,
  };
}

export const IDMP_LONGEST_SECONDS = 86400;
export const IDMP_MOST_IDS = 10000;

export interface StreamCounters {
  readonly firstId: bigint;
  readonly highestDeletedId: bigint;
  readonly entriesAdded: bigint;
}

/**
 * An id is its milliseconds times 2^64 plus its sequence number, and `key` holds one as 16 bytes until the next call.
 * A visitor refuses a part with `input.fail`.
 */
export interface StreamVisitor {
  /** The listpack is in the input's `block`, and has been surveyed. */
  node(key: Buffer, survey: NodeSurvey): void;
  totals(length: number, lastId: bigint, counters: StreamCounters | null): void;
  group(name: string, lastId: bigint, entriesRead: bigint | null): void;
  pending(key: Buffer, deliveredAt: number, deliveries: bigint): void;
  consumer(name: string, seenAt: number, activeAt: number): void;
  /** A pending entry of the last consumer. */
  owned(key: Buffer): void;
  released(key: Buffer): void;
  idempotency(seconds: number, mostIds: number): void;
  /** The ids of a producer come together. Those that the clock has expired are left out, as a load drops them. */
  idempotentId(producer: string, name: string, id: bigint): void;
  idempotencyTotals(added: bigint, duplicates: bigint): void;
}

const key = Buffer.alloc(STREAM_ID_BYTES);
const survey = new NodeSurvey();

export function walkStream(input: RdbInput, rdbType: number, now: number, visitor: StreamVisitor): void {
  const format = streamFormat(rdbType);
  const live = walkNodes(input, visitor);
  const length = input.length();
  // Early releases could save a length that is a little off, and servers that read their formats take it as it is.
  if (length !== live && (format.released || live === 0)) {
    input.fail(`a stream claims ${length} entries, but its nodes hold ${live}`);
  }
  walkAfterNodes(input, format, length, now, visitor);
}

const IGNORING: StreamVisitor = {
  node() {},
  totals() {},
  group() {},
  pending() {},
  consumer() {},
  owned() {},
  released() {},
  idempotency() {},
  idempotentId() {},
  idempotencyTotals() {},
};

/** Passes over a stream without looking into its nodes. */
export function skipStream(input: RdbInput, rdbType: number): void {
  for (let strings = 2 * input.length(); strings > 0; strings--) input.skipString();
  walkAfterNodes(input, streamFormat(rdbType), input.length(), 0, IGNORING);
}

function walkAfterNodes(
  input: RdbInput,
  format: StreamFormat,
  length: number,
  now: number,
  visitor: StreamVisitor,
): void {
  const lastId = readId(input);
  const counters = format.counters
    ? { firstId: readId(input), highestDeletedId: readId(input), entriesAdded: input.bigLength() }
    : null;
  visitor.totals(length, lastId, counters);
  for (let left = input.length(); left > 0; left--) walkGroup(input, format, visitor);
  if (format.idempotency) walkIdempotency(input, now, visitor);
}

function walkNodes(input: RdbInput, visitor: StreamVisitor): number {
  let live = 0;
  for (let left = input.length(); left > 0; left--) {
    if (input.open() !== STREAM_ID_BYTES) input.fail(`a stream node's id has ${input.stringLength} bytes, not 16`);
    input.load();
    keepKey(input);
    const offset = input.offset;
    input.string();
    if (!survey.take(input.block.bytes, input.start, input.end)) input.fail('a stream node is damaged', offset);
    live += survey.live;
    visitor.node(key, survey);
  }
  return live;
}

function walkGroup(input: RdbInput, format: StreamFormat, visitor: StreamVisitor): void {
  visitor.group(input.latin1(), readId(input), format.counters ? BigInt.asIntN(64, input.bigLength()) : null);
  for (let left = input.length(); left > 0; left--) visitor.pending(readKey(input), input.int64(), input.bigLength());
  for (let consumers = input.length(); consumers > 0; consumers--) {
    const name = input.latin1();
    const seenAt = input.int64();
    visitor.consumer(name, seenAt, format.activeTime ? input.int64() : seenAt);
    for (let left = input.length(); left > 0; left--) visitor.owned(readKey(input));
  }
  if (format.released) for (let left = input.length(); left > 0; left--) visitor.released(readKey(input));
}

function walkIdempotency(input: RdbInput, now: number, visitor: StreamVisitor): void {
  const seconds = input.length();
  const mostIds = input.length();
  if (seconds < 1 || seconds > IDMP_LONGEST_SECONDS || mostIds < 1 || mostIds > IDMP_MOST_IDS) {
    input.fail(`a stream keeps ${mostIds} idempotent ids for ${seconds} seconds, which no server allows`);
  }
  visitor.idempotency(seconds, mostIds);
  for (let producers = input.length(); producers > 0; producers--) {
    const producer = input.latin1();
    for (let left = input.length(); left > 0; left--) {
      const name = input.latin1();
      const id = readId(input);
      if (!idempotentIdExpired(id, seconds, now)) visitor.idempotentId(producer, name, id);
    }
  }
  visitor.idempotencyTotals(input.bigLength(), input.bigLength());
}

/** An idempotent id lasts for some seconds from the time in the id of its entry. */
export function idempotentIdExpired(id: bigint, seconds: number, now: number): boolean {
  return msOf(id) <= now - seconds * 1000;
}

function readId(input: RdbInput): bigint {
  return streamId(input.bigLength(), input.bigLength());
}

function readKey(input: RdbInput): Buffer {
  input.raw(STREAM_ID_BYTES);
  return keepKey(input);
}

function keepKey({ block, start }: RdbInput): Buffer {
  for (let i = 0; i < STREAM_ID_BYTES; i++) key[i] = block.bytes[start + i];
  return key;
}
