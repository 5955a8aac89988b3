/**
 * Learns what is needed to size one key, by the cheapest way that is allowed and safe:
 *
 *     small by MEMORY USAGE, or compact ───────────────► DUMP
 *     a larger string ─────────────────────────────────► STRLEN and its first bytes
 *     of unknown weight ─► a few elements ─► light ────► DUMP
 *     heavy, or DUMP is refused ───────────────────────► its elements in steps, up to the walk limit
 *     unreadable, or a module's ───────────────────────► MEMORY USAGE alone
 */
import type { KeyType } from '../../memory/key-record.js';
import type { Target } from '../../target/target.js';
import { Notebook } from './excerpt.js';
import { type Finding, type Glance, glanceOf, isCompact, isMadeOfPacks, keyTypeOf, numberOr } from './finding.js';
import { type Inquiry, Interruption, needed, type Setback } from './inquiry.js';
import type { LiveNode } from './node.js';
import { DEFAULT_WALK_LIMIT, type LiveOptions } from './options.js';
import { allowed, type Questions } from './questions.js';
import { walkStream } from './stream-walk.js';
import { type TableType, walkTable } from './table-walk.js';
import { byteLimitOf, Pace, walkList, walkString } from './walk.js';
import { type Answer, encode } from './wire.js';
import { ELEMENT_WORK, LARGEST_DUMP, MOST_ELEMENTS, SURELY_COUNTED_BYTES, UNKNOWN_WORK } from './work-limits.js';

export interface Examiner {
  readonly questions: Questions;
  /** The server itself, whatever the figures are for. */
  readonly own: Target;
  readonly notebook: Notebook;
  readonly walkLimit: number;
  /** Whether any hash on the server has a field with a TTL. */
  readonly hasFieldTtls: boolean;
  /** Whether the bytes of strings are wanted, and not only their lengths. */
  readonly wantsBytes: boolean;
  /** Ends every walk at its next step. */
  readonly signal?: AbortSignal;
}

const LENGTH_COMMANDS: Readonly<Record<KeyType, string | null>> = {
  string: 'STRLEN',
  list: 'LLEN',
  hash: 'HLEN',
  set: 'SCARD',
  zset: 'ZCARD',
  stream: 'XLEN',
  array: 'ARCOUNT',
  module: null,
};
/** Enough to tell an integer or a HyperLogLog, and all of an `embstr`. */
const HEAD_BYTES = 128;
/** A key that keeps changing its type is given up after this many tries. */
const TRIES = 3;
/** What PTTL and PEXPIRETIME answer for a key that is gone. */
const GONE = -2;

export function examinerOf(
  { questions, own, info }: LiveNode,
  { walkLimit = DEFAULT_WALK_LIMIT }: LiveOptions,
  wantsBytes: boolean,
  signal?: AbortSignal,
): Examiner {
  const hasFieldTtls = own.profile.fieldExpiry !== 'none' && info.mayHaveFieldTtls;
  return { questions, own, notebook: new Notebook(own.profile), walkLimit, hasFieldTtls, wantsBytes, signal };
}

/** Asks what touches no key first, since the commands in `then` reset its idle time on older servers. */
function* describe(questions: Questions, finding: Finding, then: (string | null)[], work: number): Inquiry<Answer[]> {
  const { key } = finding.glance;
  const { access, expiry, encoding, usage } = questions;
  const answers = yield { commands: [access(key), expiry(key), encoding(key), usage(key), ...then], work };
  if (answers[1] === GONE) throw new Interruption('vanished');
  finding.access = numberOr(answers[0]);
  finding.expiry = answers[1];
  finding.encoding = typeof answers[2] === 'string' ? answers[2] : null;
  finding.usage = numberOr(answers[3]);
  return answers.slice(answers.length - then.length);
}

/** MEMORY USAGE is asked again, right before the DUMP, so that both are of the same value. */
function* dump({ usage, dump }: Questions, finding: Finding, work: number): Inquiry<void> {
  const { key } = finding.glance;
  const [reported, payload] = yield { commands: [usage(key), dump(key)], work };
  finding.value = needed(payload) as string;
  finding.usage = numberOr(reported);
}

function* readCollection(examiner: Examiner, finding: Finding, length: number): Inquiry<void> {
  const { questions, notebook, walkLimit, signal } = examiner;
  const { type, usage, encoding, glance } = finding;
  const mayDump = allowed(questions.dump) && (length <= MOST_ELEMENTS || isMadeOfPacks(type) || isCompact(encoding));
  if (mayDump && (usage === null ? isCompact(encoding) : usage <= LARGEST_DUMP)) {
    return yield* dump(questions, finding, usage ?? UNKNOWN_WORK);
  }
  if (type === 'array') return;
  const provesLight = (pace: Pace): boolean => mayDump && usage === null && pace.projectedBytes <= LARGEST_DUMP;
  const pace = new Pace(length, walkLimit, (sofar) => provesLight(sofar) || signal?.aborted === true);
  let pending = 0;
  if (type === 'stream') {
    const excerpt = yield* walkStream(notebook, examiner.own, glance.key, pace);
    finding.value = excerpt;
    pending = excerpt.pending;
  } else if (type === 'list') finding.value = yield* walkList(notebook, glance.key, pace);
  else finding.value = yield* walkTable(notebook, glance.key, type as TableType, pace, examiner.hasFieldTtls);
  if (provesLight(pace) && pending <= MOST_ELEMENTS) {
    yield* dump(questions, finding, pace.projectedBytes + ELEMENT_WORK);
  } else if (usage !== null) {
    // Time has passed, and looking up fields moves a rehash on.
    const [reported] = yield { commands: [questions.usage(glance.key)], work: Math.min(usage, LARGEST_DUMP) };
    finding.usage = numberOr(reported) ?? usage;
  }
}

function* read(examiner: Examiner, finding: Finding): Inquiry<void> {
  const { questions } = examiner;
  const { key, usage } = finding.glance;
  const { type } = finding;
  const lengthCommand = LENGTH_COMMANDS[type];
  // A module may report less than it holds, so its values are never dumped.
  if (lengthCommand === null) return void (yield* describe(questions, finding, [], UNKNOWN_WORK));
  if (usage !== null && usage < SURELY_COUNTED_BYTES && allowed(questions.dump)) {
    const [payload] = yield* describe(questions, finding, [questions.dump(key)], usage + ELEMENT_WORK);
    finding.value = needed(payload) as string;
    return;
  }
  const isString = type === 'string';
  const then = [encode(lengthCommand, key), isString ? encode('GETRANGE', key, 0, HEAD_BYTES - 1) : null];
  const work = isString || usage === null ? HEAD_BYTES + ELEMENT_WORK : Math.min(usage, LARGEST_DUMP);
  const [counted, head] = yield* describe(questions, finding, then, work);
  const length = needed(counted) as number;
  finding.length = length;
  if (isString) {
    const wanted = examiner.wantsBytes ? byteLimitOf(examiner.walkLimit) : 0;
    finding.value = yield* walkString(examiner.notebook, key, needed(head) as string, length, wanted);
  } else if (length === 0 && type !== 'stream') throw new Interruption('vanished');
  else yield* readCollection(examiner, finding, length);
}

export function* examine(examiner: Examiner, glance: Glance, tries: number = TRIES): Inquiry<Finding | Setback> {
  const type = keyTypeOf(glance.typeName);
  const finding = { glance, type, usage: null, encoding: null, access: null, expiry: null, length: null, value: null };
  try {
    yield* read(examiner, finding);
  } catch (cause) {
    if (!(cause instanceof Interruption)) throw cause;
    if (cause.setback === 'changed' && tries > 1) return yield* investigate(examiner, glance.key, tries - 1);
    if (cause.setback !== 'forbidden') return cause.setback;
  }
  return finding.value === null && finding.usage === null ? 'forbidden' : finding;
}

/** Starts from nothing but the key's name. */
export function* investigate(examiner: Examiner, key: string, tries: number = TRIES): Inquiry<Finding | Setback> {
  const { type, firstUsage } = examiner.questions;
  const [typeName, usage] = yield { commands: [type(key), firstUsage(key)], work: ELEMENT_WORK };
  const glance = glanceOf(key, typeName, usage);
  return typeof glance === 'string' ? glance : yield* examine(examiner, glance, tries);
}
