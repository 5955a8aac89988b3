/** A string as an array of bits, of which bit 0 is the highest of the first byte. */
import { offers } from '../../target/profile.js';
import { type Arguments, exactInteger, integerArgument, keyword, rangeArgument } from '../arguments.js';
import type { CommandSet } from '../command.js';
import type { Database } from '../database.js';
import { SYNTAX_ERROR } from '../errors.js';
import { CommandError, type Reply } from '../reply.js';
import type { Runtime } from '../runtime.js';
import type { Session } from '../session.js';
import { StringValue } from '../values/string.js';

const BAD_OFFSET = new CommandError('ERR bit offset is not an integer or out of range');
const BAD_BIT = new CommandError('ERR bit is not an integer or out of range');
const ONES_IN_BYTE = Uint8Array.from({ length: 256 }, (_, byte) => byte.toString(2).replaceAll('0', '').length);

export const byteOf = (bit: number): number => Math.floor(bit / 8);
const maskOf = (bit: number): number => 0x80 >> (bit % 8);

/** A bit's offset, counted in steps of `scale` bits. */
export function offsetArgument({ settings, loading }: Runtime, text: string, scale = 1): number {
  const offset = Number(exactInteger(text, BAD_OFFSET)) * scale;
  if (offset < 0 || (!loading && byteOf(offset) >= settings.protoMaxBulkLen)) throw BAD_OFFSET;
  return offset;
}

/** The bytes of a key to edit, made or lengthened so that they reach `lastBit`. */
export function bitsToEdit(db: Database, key: string, lastBit: number): Buffer {
  const length = byteOf(lastBit) + 1;
  const value = db.get<StringValue>(key, 'string') ?? db.add(key, StringValue.zeroed(db.runtime, length));
  const sds = value.unshare(db, key);
  sds.growZeroed(db.runtime, length);
  return sds.bytes;
}

function setBit({ db, engine }: Session, args: Arguments): Reply {
  const offset = offsetArgument(engine, args[2]);
  const bit = rangeArgument(args[3], 0, 1, BAD_BIT);
  const bytes = bitsToEdit(db, args[1], offset);
  const before = Math.sign(bytes[byteOf(offset)] & maskOf(offset));
  if (bit !== before) bytes[byteOf(offset)] ^= maskOf(offset);
  return before;
}

function getBit({ db, engine }: Session, args: Arguments): Reply {
  const offset = offsetArgument(engine, args[2]);
  return Math.sign((db.get<StringValue>(args[1], 'string')?.byteAt(byteOf(offset)) ?? 0) & maskOf(offset));
}

/** `start`, `end` and `BYTE` or `BIT`, as they were given. Both ends count, and a negative one is from the back. */
interface BitRange {
  readonly start: number;
  readonly end: number;
  readonly bitsPerStep: number;
}

function rangeArguments({ profile }: Runtime, words: Arguments, endMayBeMissing: boolean): BitRange {
  const [start = '0', end = '-1', unit = 'BYTE'] = words;
  if (words.length > (offers(profile, 'redis-7.0') ? 3 : 2) || (words.length === 1 && !endMayBeMissing))
    throw SYNTAX_ERROR;
  const range = {
    start: integerArgument(start),
    end: integerArgument(end),
    bitsPerStep: keyword(unit) === 'BIT' ? 1 : 8,
  };
  if (range.bitsPerStep === 8 && keyword(unit) !== 'BYTE') throw SYNTAX_ERROR;
  return range;
}

/** The string and the range, or null for a missing key. Releases differ in which of the two they check first. */
function rangeOfKey(
  { db, engine }: Session,
  key: string,
  words: Arguments,
  endMayBeMissing: boolean,
): [Buffer, BitRange] | null {
  const early = engine.profile.bitRangeParsedFirst ? rangeArguments(engine, words, endMayBeMissing) : null;
  const value = db.get<StringValue>(key, 'string');
  return value ? [value.bytes(), early ?? rangeArguments(engine, words, endMayBeMissing)] : null;
}

/** The first bit of the range and the one behind its last. */
function bitsOf({ start, end, bitsPerStep }: BitRange, bytes: number): [number, number] {
  const steps = (bytes * 8) / bitsPerStep;
  const resolve = (step: number): number => Math.max(0, step < 0 ? step + steps : step);
  return [resolve(start) * bitsPerStep, Math.min(resolve(end) + 1, steps) * bitsPerStep];
}

function countBits(session: Session, args: Arguments): Reply {
  const { profile } = session.engine;
  const found = rangeOfKey(session, args[1], args.slice(2), offers(profile, 'valkey-8.0'));
  if (found === null) return 0;
  const [bytes, range] = found;
  if (profile.bitCountRefusesBackwardRange && range.start < 0 && range.start > range.end) return 0;
  let [from, to] = bitsOf(range, bytes.length);
  let ones = 0;
  while (from < to) {
    const whole = from % 8 === 0 && from + 8 <= to;
    ones += ONES_IN_BYTE[whole ? bytes[from / 8] : bytes[byteOf(from)] & maskOf(from)];
    from += whole ? 8 : 1;
  }
  return ones;
}

function findBit(session: Session, args: Arguments): Reply {
  const bit = integerArgument(args[2]);
  if (bit !== 0 && bit !== 1) throw new CommandError('ERR The bit argument must be 1 or 0.');
  const found = rangeOfKey(session, args[1], args.slice(3), true);
  if (found === null) return bit ? -1 : 0;
  const [bytes, range] = found;
  const [from, to] = bitsOf(range, bytes.length);
  const without = bit ? 0 : 0xff;
  for (let at = from; at < to; ) {
    const byte = bytes[byteOf(at)];
    if (Math.sign(byte & maskOf(at)) === bit) return at;
    at += byte === without ? 8 - (at % 8) : 1;
  }
  // Without an end, the string counts as followed by zeros.
  return bit === 0 && from < to && args.length < 5 ? to : -1;
}

/** One byte of the result, from that of the first source and from what the other sources have there. */
type Combine = (first: number, others: { all: number; any: number; odd: number; several: number }) => number;

const OPERATIONS: Readonly<Record<string, { combine: Combine; since?: string; needsTwo?: boolean }>> = {
  AND: { combine: (first, { all }) => first & all },
  OR: { combine: (first, { any }) => first | any },
  XOR: { combine: (first, { odd }) => first ^ odd },
  NOT: { combine: (first) => ~first },
  DIFF: { combine: (first, { any }) => first & ~any, since: 'redis-8.2', needsTwo: true },
  DIFF1: { combine: (first, { any }) => ~first & any, since: 'redis-8.2', needsTwo: true },
  ANDOR: { combine: (first, { any }) => first & any, since: 'redis-8.2', needsTwo: true },
  ONE: { combine: (first, { any, several }) => (first ^ any) & ~several, since: 'redis-8.2' },
};

function combined([first, ...rest]: Buffer[], length: number, combine: Combine): Buffer {
  const result = Buffer.allocUnsafe(length);
  const others = { all: 0, any: 0, odd: 0, several: 0 };
  for (let at = 0; at < length; at++) {
    others.all = 0xff;
    others.any = others.odd = others.several = 0;
    for (const source of rest) {
      const byte = at < source.length ? source[at] : 0;
      others.several |= others.any & byte;
      others.all &= byte;
      others.any |= byte;
      others.odd ^= byte;
    }
    result[at] = combine(at < first.length ? first[at] : 0, others);
  }
  return result;
}

function operate({ db, engine }: Session, [, word, destination, ...keys]: Arguments): Reply {
  const name = keyword(word);
  const { combine, since, needsTwo } = OPERATIONS[name] ?? {};
  if (combine === undefined || (since && !offers(engine.profile, since))) throw SYNTAX_ERROR;
  if (name === 'NOT' && keys.length > 1)
    throw new CommandError('ERR BITOP NOT must be called with a single source key.');
  if (needsTwo && keys.length < 2)
    throw new CommandError(`ERR BITOP ${name} must be called with at least two source keys.`);
  const sources = keys.map((key) => db.get<StringValue>(key, 'string')?.bytes() ?? Buffer.alloc(0));
  const length = sources.reduce((longest, source) => Math.max(longest, source.length), 0);
  engine.guard.spend(length);
  if (length === 0) db.delete(destination);
  else db.set(destination, StringValue.raw(engine, combined(sources, length, combine)));
  return length;
}

export const BITMAP_COMMANDS: CommandSet = {
  SETBIT: { arity: 4, write: true, run: setBit },
  GETBIT: { arity: 3, run: getBit },
  BITCOUNT: { arity: -2, run: countBits },
  BITPOS: { arity: -3, run: findBit },
  BITOP: { arity: -4, write: true, keys: (args) => args.slice(2), run: operate },
};
