/** The commands that change an array. */
import { NO_INDEX } from '../../rdb/values/array.js';
import { type Arguments, int64Argument } from '../arguments.js';
import { ArrayValue } from '../array/array-value.js';
import type { CommandSet } from '../command.js';
import { wrongArity } from '../errors.js';
import { CommandError, type Reply } from '../reply.js';
import type { Session } from '../session.js';
import { ARRAYS_SINCE, arrayAt, INVALID_INDEX, indexArgument, indexReply } from './array-arguments.js';
import { parseUint64 } from './unsigned.js';

const arrayToEdit = (session: Session, key: string): ArrayValue =>
  arrayAt(session, key) ?? session.db.add(key, new ArrayValue(session.engine));

function setRun(session: Session, args: Arguments): Reply {
  const start = indexArgument(args[2]);
  const elements = args.slice(3);
  if (start + BigInt(elements.length) > NO_INDEX) throw new CommandError('ERR array index overflow');
  const array = arrayToEdit(session, args[1]);
  const before = array.length;
  array.setRun(start, elements);
  return array.length - before;
}

/** The arguments after the key, two at a time. */
function pairsOf<T>(args: Arguments, read: (first: string, second: string) => T): T[] {
  if (args.length % 2 === 1) throw wrongArity(args[0]);
  return Array.from({ length: args.length / 2 - 1 }, (_, i) => read(args[2 + 2 * i], args[3 + 2 * i]));
}

function setEach(session: Session, args: Arguments): Reply {
  const pairs = pairsOf(args, (index, element) => [indexArgument(index), element] as const);
  const array = arrayToEdit(session, args[1]);
  const before = array.length;
  for (const [index, element] of pairs) array.set(index, element);
  return array.length - before;
}

function deleteFrom(session: Session, key: string, deleting: (array: ArrayValue) => void): Reply {
  const array = arrayAt(session, key);
  if (array === undefined) return 0;
  const before = array.length;
  deleting(array);
  if (array.length === 0) session.db.delete(key);
  return before - array.length;
}

function deleteEach(session: Session, args: Arguments): Reply {
  const indexes = args.slice(2).map(indexArgument);
  return deleteFrom(session, args[1], (array) => {
    for (const index of indexes) if (array.get(index) !== null) array.deleteRange(index, index);
  });
}

function deleteRanges(session: Session, args: Arguments): Reply {
  const ranges = pairsOf(args, (start, end) => [start, end].map(indexArgument).sort((a, b) => Number(a - b)));
  return deleteFrom(session, args[1], (array) => {
    for (const [first, last] of ranges) array.deleteRange(first, last);
  });
}

function insert(session: Session, args: Arguments): Reply {
  const array = arrayToEdit(session, args[1]);
  const elements = args.slice(2);
  const end = array.cursor + BigInt(elements.length);
  if (end > NO_INDEX) throw new CommandError('ERR insert index overflow');
  array.setRun(array.cursor, elements);
  array.cursor = end;
  return indexReply(end - 1n);
}

/** A new array with the newest unbroken elements of a ring, `most` at most, from index 0 on. */
function unrolled(ring: ArrayValue, most: bigint): ArrayValue {
  const span = ring.span();
  const newest: string[] = [];
  for (let at = (ring.cursor + span - 1n) % span; newest.length < most; at = (at + span - 1n) % span) {
    const element = ring.get(at);
    if (element === null) break;
    newest.push(element);
  }
  const array = new ArrayValue(ring.runtime);
  for (const element of newest.reverse()) array.set(array.cursor++, element);
  return array;
}

function addToRing(session: Session, args: Arguments): Reply {
  const size = int64Argument(args[2], new CommandError('ERR invalid size'));
  if (size <= 0n) throw new CommandError('ERR size must be positive');
  const array = arrayToEdit(session, args[1]);
  const span = array.span();
  const grownWhileWrapped = size > span && array.cursor > 0n && array.cursor < span;
  if (size < span || grownWhileWrapped) Object.assign(array, unrolled(array, grownWhileWrapped ? span : size));
  for (const element of args.slice(3)) {
    array.cursor %= size;
    array.set(array.cursor++, element);
  }
  return array.cursor - 1n;
}

function seek(session: Session, args: Arguments): Reply {
  const index = parseUint64(args[2]);
  if (index === null) throw INVALID_INDEX;
  const array = arrayAt(session, args[1]);
  if (array) array.cursor = index;
  return Number(array !== undefined);
}

const common = { write: true, since: ARRAYS_SINCE };

export const ARRAY_WRITE_COMMANDS: CommandSet = {
  ARSET: { ...common, arity: -4, run: setRun },
  ARMSET: { ...common, arity: -4, run: setEach },
  ARDEL: { ...common, arity: -3, run: deleteEach },
  ARDELRANGE: { ...common, arity: -4, run: deleteRanges },
  ARINSERT: { ...common, arity: -3, run: insert },
  ARRING: { ...common, arity: -4, run: addToRing },
  ARSEEK: { ...common, arity: 3, run: seek },
};
