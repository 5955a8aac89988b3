/** `ARGREP` and `AROP`, which look at every element of a range. */
import { type Arguments, keyword } from '../arguments.js';
import { aggregate, isAggregation } from '../array/aggregate.js';
import type { CommandSet } from '../command.js';
import { SYNTAX_ERROR, wrongArity } from '../errors.js';
import { matcherFor } from '../matcher.js';
import { CommandError, type Reply, Unimplemented } from '../reply.js';
import type { Session } from '../session.js';
import { ARRAYS_SINCE, arrayAt, indexArgument, indexReply, limitArgument } from './array-arguments.js';

const MOST_PREDICATES = 250;

type Predicate = (element: string) => boolean;

const PREDICATES: Readonly<Record<string, (pattern: string) => Predicate>> = {
  EXACT: (pattern) => (element) => element === pattern,
  MATCH: (pattern) => (element) => element.includes(pattern),
  GLOB: matcherFor,
};

const lowerAscii = (text: string): string => text.replace(/[A-Z]+/g, (letters) => letters.toLowerCase());

function searchOptions(args: Arguments): { matches: Predicate; limit: number; withValues: boolean } {
  const patterns: [string, string][] = [];
  const options = { limit: Number.POSITIVE_INFINITY, withValues: false };
  let needsAll = false;
  let fold = (text: string): string => text;
  for (let i = 4; i < args.length; i++) {
    const word = keyword(args[i]);
    if (word === 'WITHVALUES') options.withValues = true;
    else if (word === 'NOCASE') fold = lowerAscii;
    else if (word === 'AND' || word === 'OR') needsAll = word === 'AND';
    else if (i + 1 === args.length) throw SYNTAX_ERROR;
    else if (word === 'LIMIT') options.limit = limitArgument(args[++i]);
    else if (word === 'RE') throw new Unimplemented('ARGREP RE');
    else if (!(word in PREDICATES)) throw SYNTAX_ERROR;
    else if (patterns.push([word, args[++i]]) > MOST_PREDICATES) {
      throw new CommandError(`ERR too many predicates, maximum is ${MOST_PREDICATES}`);
    }
  }
  if (patterns.length === 0) throw SYNTAX_ERROR;
  const tests = patterns.map(([kind, pattern]) => PREDICATES[kind](fold(pattern)));
  return { ...options, matches: (element) => tests[needsAll ? 'every' : 'some']((test) => test(fold(element))) };
}

function search(session: Session, args: Arguments): Reply {
  const [start, end] = [args[2], args[3]].map((text) =>
    text === '+' ? null : text === '-' ? 0n : indexArgument(text),
  );
  const { matches, limit, withValues } = searchOptions(args);
  const array = arrayAt(session, args[1]);
  if (array === undefined) return [];
  const found: Reply[] = [];
  for (const [index, element] of array.between(start ?? array.span() - 1n, end ?? array.span() - 1n)) {
    if (matches(element) && found.push(withValues ? [indexReply(index), element] : indexReply(index)) === limit) break;
  }
  return found;
}

function operate(session: Session, args: Arguments): Reply {
  const [start, end] = [indexArgument(args[2]), indexArgument(args[3])];
  const name = keyword(args[4]);
  if (name !== 'MATCH' && name !== 'USED' && !isAggregation(name)) throw new CommandError('ERR unknown operation');
  if (name === 'MATCH' && args.length !== 6) throw new CommandError('ERR MATCH requires a value argument');
  if (name !== 'MATCH' && args.length !== 5) throw wrongArity(args[0]);
  const elements = Array.from(arrayAt(session, args[1])?.between(start, end) ?? [], ([, element]) => element);
  if (name === 'USED') return elements.length;
  return name === 'MATCH' ? elements.filter((element) => element === args[5]).length : aggregate(name, elements);
}

export const ARRAY_SEARCH_COMMANDS: CommandSet = {
  ARGREP: { arity: -6, since: ARRAYS_SINCE, run: search },
  AROP: { arity: -5, since: ARRAYS_SINCE, run: operate },
};
