/** The commands that read an array by index, and `ARINFO`. */
import { formatDouble } from '../../encodings/double.js';
import { NO_INDEX } from '../../rdb/values/array.js';
import { type Arguments, integerArgument, keyword } from '../arguments.js';
import type { Slice } from '../array/slice.js';
import type { CommandSet } from '../command.js';
import { NO_SUCH_KEY, SYNTAX_ERROR, wrongArity } from '../errors.js';
import { CommandError, DoubleReply, mapReply, type Reply } from '../reply.js';
import type { Session } from '../session.js';
import { ARRAYS_SINCE, arrayAt, indexArgument, indexReply, limitArgument } from './array-arguments.js';
import { firstOf } from './stream-arguments.js';

const LONGEST_RANGE = 1_000_000;

function getEach(session: Session, args: Arguments): Reply[] {
  const array = arrayAt(session, args[1]);
  return args
    .slice(2)
    .map(indexArgument)
    .map((index) => array?.get(index) ?? null);
}

function getRange(session: Session, args: Arguments): Reply {
  const [start, end] = [indexArgument(args[2]), indexArgument(args[3])];
  const array = arrayAt(session, args[1]);
  const step = start > end ? -1n : 1n;
  const length = Number((end - start) * step) + 1;
  if (length > LONGEST_RANGE) throw new CommandError(`ERR range exceeds maximum of ${LONGEST_RANGE} items`);
  return Array.from({ length }, (_, i) => array?.get(start + BigInt(i) * step) ?? null);
}

function scan(session: Session, args: Arguments): Reply {
  const [start, end] = [indexArgument(args[2]), indexArgument(args[3])];
  if (args.length !== 4 && args.length !== 6) throw wrongArity(args[0]);
  if (args.length === 6 && keyword(args[4]) !== 'LIMIT') throw SYNTAX_ERROR;
  const limit = args.length === 6 ? limitArgument(args[5]) : 0;
  return firstOf(arrayAt(session, args[1])?.between(start, end) ?? [], limit).map(([index, element]) => [
    indexReply(index),
    element,
  ]);
}

function next(session: Session, args: Arguments): Reply {
  const cursor = arrayAt(session, args[1])?.cursor ?? 0n;
  return cursor === NO_INDEX ? null : indexReply(cursor);
}

function lastItems(session: Session, args: Arguments): Reply {
  const count = integerArgument(args[2], new CommandError('ERR invalid COUNT'));
  if (count <= 0) return [];
  if (args.length > 4) throw wrongArity(args[0]);
  if (args.length === 4 && keyword(args[3]) !== 'REV') throw SYNTAX_ERROR;
  const array = arrayAt(session, args[1]);
  if (array === undefined) return [];
  const span = array.span();
  let at = array.cursor;
  const newest = Array.from({ length: Math.min(count, array.length) }, () => {
    at = (at || span) - 1n;
    return array.get(at);
  });
  return args.length === 4 ? newest : newest.reverse();
}

function sliceFigures(slices: Slice[]): Reply[] {
  const [dense, sparse] = [true, false].map((kind) => slices.filter((slice) => slice.dense === kind));
  const slots = (some: Slice[]): number => some.reduce((sum, slice) => sum + slice.slots, 0);
  const filled = dense.reduce((sum, slice) => sum + slice.offsets.length, 0);
  const ratio = (part: number, whole: number): Reply => new DoubleReply(formatDouble(whole && part / whole, 'grisu'));
  return Object.entries({
    'dense-slices': dense.length,
    'sparse-slices': sparse.length,
    'avg-dense-size': ratio(slots(dense), dense.length),
    'avg-dense-fill': ratio(filled, slots(dense)),
    'avg-sparse-size': ratio(slots(sparse), sparse.length),
  }).flat();
}

function describe(session: Session, args: Arguments): Reply {
  const full = args.length === 3 && keyword(args[2]) === 'FULL';
  if (args.length > 2 && !full) throw SYNTAX_ERROR;
  const array = arrayAt(session, args[1]);
  if (array === undefined) throw NO_SUCH_KEY;
  const figures = Object.entries({
    count: array.length,
    len: indexReply(array.span()),
    'next-insert-index': array.cursor === NO_INDEX ? 0 : indexReply(array.cursor),
    slices: array.slices.keys,
    'directory-size': array.directory.capacity,
    'super-dir-entries': array.directory.blocks?.size ?? 0,
    'slice-size': array.sliceSize,
  });
  return mapReply([...figures.flat(), ...(full ? sliceFigures(array.slices.values()) : [])]);
}

const since = ARRAYS_SINCE;

export const ARRAY_READ_COMMANDS: CommandSet = {
  ARGET: { arity: 3, since, run: (session, args) => getEach(session, args)[0] },
  ARMGET: { arity: -3, since, run: getEach },
  ARGETRANGE: { arity: 4, since, run: getRange },
  ARSCAN: { arity: -4, since, run: scan },
  ARLEN: { arity: 2, since, run: (session, args) => indexReply(arrayAt(session, args[1])?.span() ?? 0n) },
  ARCOUNT: { arity: 2, since, run: (session, args) => arrayAt(session, args[1])?.length ?? 0 },
  ARNEXT: { arity: 2, since, run: next },
  ARLASTITEMS: { arity: -3, since, run: lastItems },
  ARINFO: { arity: -2, since, run: describe },
};
