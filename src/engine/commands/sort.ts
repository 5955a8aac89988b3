/** `SORT`. Text is compared byte by byte, as a server in the C locale does. */
import { strtod } from '../../encodings/double.js';
import { hashTagOf, keySlot } from '../../encodings/key-slot.js';
import { offers } from '../../target/profile.js';
import { type Arguments, integerArgument, keyword } from '../arguments.js';
import type { Command, CommandSet } from '../command.js';
import type { Database } from '../database.js';
import { SYNTAX_ERROR, WRONG_TYPE } from '../errors.js';
import { CommandError } from '../reply.js';
import type { Runtime } from '../runtime.js';
import type { Session } from '../session.js';
import type { Value } from '../value.js';
import { isStored } from '../values/element-object.js';
import { HashValue } from '../values/hash.js';
import { LinkedList } from '../values/list/linked-list.js';
import { ListValue, newQuicklist } from '../values/list/list-value.js';
import { Quicklist } from '../values/list/quicklist.js';
import { SetValue } from '../values/set.js';
import { StringValue } from '../values/string.js';
import { ZsetValue } from '../values/zset/zset-value.js';
import { hashAt } from './hash.js';
import { storeResult } from './zset-shared.js';

const NOT_NUMBERS = new CommandError("ERR One or more scores can't be converted into double");
/** The pattern that stands for the element itself. */
const SELF = '#';
const FIELD_ARROW = '->';
/** The list-max-listpack-size of a quicklist that was never told the setting. */
const BUILT_IN_FILL = -2;

class SortRequest {
  descending = false;
  alpha = false;
  offset = 0;
  /** Negative for all. */
  limit = -1;
  by: string | null = null;
  /** False after a `BY` without a `*`. */
  sorts = true;
  readonly gets: string[] = [];
  destination: string | null = null;
}

/** A cluster allows a pattern only where its hash tag shows that every key it makes is in the slot of `key`. */
function checkSlot({ profile, settings }: Runtime, option: string, pattern: string, key: string): void {
  if (!settings.clusterEnabled) return;
  const denied = `ERR ${option} option of SORT denied in Cluster mode`;
  if (!offers(profile, ['redis-7.4', 'valkey-8.0'])) throw new CommandError(`${denied}.`);
  const tag = hashTagOf(pattern);
  const fixed = tag === null ? pattern : pattern.slice(0, pattern.indexOf('{') + 1 + tag.length);
  if (pattern === SELF || (!/[*?[\\]/.test(fixed) && keySlot(pattern) === keySlot(key))) return;
  throw new CommandError(`${denied} when keys formed by the pattern may be in different slots.`);
}

function parse(runtime: Runtime, args: Arguments, mayStore: boolean): SortRequest {
  const request = new SortRequest();
  for (let at = 2; at < args.length; at++) {
    const option = keyword(args[at]);
    const left = args.length - 1 - at;
    if (option === 'ASC' || option === 'DESC') request.descending = option === 'DESC';
    else if (option === 'ALPHA') request.alpha = true;
    else if (option === 'LIMIT' && left >= 2) {
      request.offset = Math.max(0, integerArgument(args[++at]));
      request.limit = integerArgument(args[++at]);
    } else if (option === 'STORE' && left >= 1 && mayStore) request.destination = args[++at];
    else if (option === 'BY' && left >= 1) {
      request.by = args[++at];
      if (request.by.includes('*')) checkSlot(runtime, option, request.by, args[1]);
      else request.sorts = false;
    } else if (option === 'GET' && left >= 1) {
      checkSlot(runtime, option, args[++at], args[1]);
      request.gets.push(args[at]);
    } else throw SYNTAX_ERROR;
  }
  return request;
}

/** The string, or with `->` the field of a hash, that `pattern` names once `element` stands for its first `*`. */
function follow(session: Session, pattern: string, element: string): string | null {
  if (pattern === SELF) return element;
  const star = pattern.indexOf('*');
  if (star < 0) return null;
  const arrow = pattern.indexOf(FIELD_ARROW, star);
  const field = arrow < 0 ? '' : pattern.slice(arrow + FIELD_ARROW.length);
  const key = pattern.slice(0, star) + element + pattern.slice(star + 1, field === '' ? undefined : arrow);
  const value = session.db.lookup(key);
  if (field === '') return value instanceof StringValue ? value.text() : null;
  return value instanceof HashValue ? (hashAt(session, key)?.fields.get(field) ?? null) : null;
}

/** Even a `SORT` that only reads leaves a sorted set a skiplist. */
function elementsOf(runtime: Runtime, value: Value | undefined): string[] {
  if (value === undefined) return [];
  if (value instanceof ListValue) return value.range(0, value.length, 'tail');
  if (value instanceof SetValue) return value.members();
  if (!(value instanceof ZsetValue)) throw WRONG_TYPE;
  value.expand(runtime, value.length, 'SORT works on a skiplist only');
  return value.members().map(({ member }) => member);
}

/** A missing value comes first. */
function compare<T extends string | number>(left: T | null, right: T | null): number {
  if (left === right) return 0;
  return left === null || (right !== null && left < right) ? -1 : 1;
}

function numberIn(text: string | null): number {
  const number = text === null ? 0 : strtod(text);
  if (Number.isNaN(number) || (!Number.isFinite(number) && !/inf/i.test(text ?? ''))) throw NOT_NUMBERS;
  return number;
}

function sorted(session: Session, elements: readonly string[], { by, alpha, descending }: SortRequest): string[] {
  const rows = elements.map((element) => {
    const text = by === null ? element : follow(session, by, element);
    return { element, weight: alpha ? text : numberIn(text) };
  });
  const sign = descending ? -1 : 1;
  rows.sort((a, b) => sign * (compare(a.weight, b.weight) || (alpha ? 0 : compare(a.element, b.element))));
  return rows.map(({ element }) => element);
}

function storedList(
  db: Database,
  key: string,
  elements: readonly (string | null)[],
  source: Value | undefined,
): ListValue {
  const { runtime } = db;
  const { profile } = runtime;
  runtime.tracer?.focus(db.index, key);
  const quicklist = profile.sortStoreFollowsSettings ? newQuicklist(runtime) : new Quicklist(profile, BUILT_IN_FILL, 0);
  const list = profile.list === 'linkedlist' ? ListValue.empty(runtime) : new ListValue(quicklist);
  let asObjects = 0;
  for (const element of elements) {
    list.push(runtime, element ?? '', 'tail', 'pack');
    if (list.store instanceof LinkedList) asObjects++;
  }
  if (list.store instanceof LinkedList && source instanceof ListValue && source.store instanceof LinkedList) {
    list.store.shareWith(source.store, asObjects, () => isStored(db, key, list));
  }
  list.shrink(runtime, 'when-built');
  return list;
}

function sort(mayStore: boolean): Command {
  return {
    arity: -2,
    write: mayStore,
    keys(args) {
      const store = args.findLastIndex((word, at) => at > 1 && keyword(word) === 'STORE');
      return store < 0 ? [args[1]] : [args[1], ...args.slice(store + 1, store + 2)];
    },
    run(session, args) {
      const { db, engine } = session;
      const request = parse(engine, args, mayStore);
      const { destination, offset, limit, gets } = request;
      const value = db.lookup(args[1]);
      let elements = elementsOf(engine, value);
      const unordered = value instanceof SetValue;
      // What is stored must not depend on a table's order, so a set is then sorted after all.
      if (!request.sorts && unordered && destination !== null)
        Object.assign(request, { sorts: true, alpha: true, by: null });
      if (request.sorts) elements = sorted(session, elements, request);
      else if (request.descending && !unordered) elements.reverse();
      const page = elements.slice(offset, limit < 0 ? undefined : offset + limit);
      const found =
        gets.length === 0 ? page : page.flatMap((element) => gets.map((get) => follow(session, get, element)));
      return destination === null ? found : storeResult(db, destination, storedList(db, destination, found, value));
    },
  };
}

export const SORT_COMMANDS: CommandSet = {
  SORT: sort(true),
  SORT_RO: { ...sort(false), since: 'redis-7.0' },
};
