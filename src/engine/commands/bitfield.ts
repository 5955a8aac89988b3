/** `BITFIELD`: integers of any width at any bit of a string, highest bit first. */
import { type Arguments, INT64_MAX, int64Argument, keyword, rangeArgument } from '../arguments.js';
import type { CommandSet } from '../command.js';
import { SYNTAX_ERROR } from '../errors.js';
import { CommandError, type Reply } from '../reply.js';
import type { Runtime } from '../runtime.js';
import type { Session } from '../session.js';
import type { StringValue } from '../values/string.js';
import { bitsToEdit, byteOf, offsetArgument } from './bitmap.js';

const BAD_TYPE = new CommandError(
  'ERR Invalid bitfield type. Use something like i16 u8. Note that u64 is not supported but i64 is.',
);
const OVERFLOW_RULES = ['WRAP', 'SAT', 'FAIL'];

interface Field {
  readonly signed: boolean;
  readonly bits: number;
  readonly offset: number;
}

interface Operation extends Field {
  readonly kind: 'GET' | 'SET' | 'INCRBY';
  readonly operand: bigint;
  readonly overflow: string;
}

function fieldArguments(runtime: Runtime, type: string, position: string): Field {
  const signed = type[0] === 'i';
  if (!signed && type[0] !== 'u') throw BAD_TYPE;
  const bits = rangeArgument(type.slice(1), 1, signed ? 64 : 63, BAD_TYPE);
  const offset =
    position[0] === '#' ? offsetArgument(runtime, position.slice(1), bits) : offsetArgument(runtime, position);
  return { signed, bits, offset };
}

function operationsOf(runtime: Runtime, args: Arguments): Operation[] {
  const operations: Operation[] = [];
  let overflow = 'WRAP';
  for (let i = 2; i < args.length; i++) {
    const kind = keyword(args[i]);
    const more = args.length - i - 1;
    if (kind === 'OVERFLOW' && more >= 1) {
      overflow = keyword(args[++i]);
      if (!OVERFLOW_RULES.includes(overflow)) throw new CommandError('ERR Invalid OVERFLOW type specified');
    } else if ((kind === 'GET' && more >= 2) || ((kind === 'SET' || kind === 'INCRBY') && more >= 3)) {
      const { signed, bits, offset } = fieldArguments(runtime, args[++i], args[++i]);
      operations.push({
        signed,
        bits,
        offset,
        kind,
        overflow,
        operand: kind === 'GET' ? 0n : int64Argument(args[++i]),
      });
    } else throw SYNTAX_ERROR;
  }
  return operations;
}

const lastBitOf = ({ offset, bits }: Field): number => offset + bits - 1;
const bitsBehind = (field: Field): bigint => BigInt(7 - (lastBitOf(field) % 8));
const wrapped = ({ signed, bits }: Field, value: bigint): bigint =>
  (signed ? BigInt.asIntN : BigInt.asUintN)(bits, value);

function read(field: Field, byteAt: (index: number) => number): bigint {
  let span = 0n;
  for (let at = byteOf(field.offset); at <= byteOf(lastBitOf(field)); at++) span = (span << 8n) | BigInt(byteAt(at));
  return wrapped(field, span >> bitsBehind(field));
}

function flip(field: Field, bytes: Buffer, difference: bigint): void {
  let flips = BigInt.asUintN(field.bits, difference) << bitsBehind(field);
  for (let at = byteOf(lastBitOf(field)); flips > 0n; flips >>= 8n) bytes[at--] ^= Number(flips & 0xffn);
}

/** What the field holds after the operation, or null if that is refused. */
function outcome(operation: Operation, before: bigint): bigint | null {
  const { kind, operand, overflow, signed, bits } = operation;
  const wanted = kind === 'INCRBY' ? before + operand : signed ? operand : BigInt.asUintN(64, operand);
  if (overflow === 'WRAP' || wrapped(operation, wanted) === wanted) return wrapped(operation, wanted);
  if (overflow === 'FAIL') return null;
  const highest = (1n << BigInt(signed ? bits - 1 : bits)) - 1n;
  // The server's own test overflows for the very lowest operands, and takes them to be too high.
  const mistaken = kind === 'SET' && highest - wanted > INT64_MAX;
  return wanted > highest || mistaken ? highest : signed ? -highest - 1n : 0n;
}

function run({ db, engine }: Session, args: Arguments, mayWrite: boolean): Reply {
  const operations = operationsOf(engine, args);
  const lastWritten = operations.reduce(
    (last, each) => (each.kind === 'GET' ? last : Math.max(last, lastBitOf(each))),
    -1,
  );
  if (lastWritten >= 0 && !mayWrite) throw new CommandError('ERR BITFIELD_RO only supports the GET subcommand');
  const bytes = lastWritten < 0 ? null : bitsToEdit(db, args[1], lastWritten);
  const value = db.get<StringValue>(args[1], 'string');
  return operations.map((operation) => {
    const before = read(operation, (index) => value?.byteAt(index) ?? 0);
    if (bytes === null || operation.kind === 'GET') return before;
    const after = outcome(operation, before);
    if (after === null) return null;
    flip(operation, bytes, before ^ after);
    return operation.kind === 'SET' ? before : after;
  });
}

export const BITFIELD_COMMANDS: CommandSet = {
  BITFIELD: { arity: -2, write: true, since: 'redis-3.2', run: (session, args) => run(session, args, true) },
  BITFIELD_RO: { arity: -2, since: 'redis-6.0', run: (session, args) => run(session, args, false) },
};
