/**
 * The arguments of the commands that end in `FIELDS n field …`. Releases agree on the valid forms and differ in how
 * they refuse the others: see the trait `fieldSyntax`.
 */
import { LATEST_BUCKET_TIME, LATEST_FIELD_TIME } from '../../memory/field-expiry.js';
import { offers } from '../../target/profile.js';
import { type Arguments, exactInteger, INT64_MAX, integerArgument, keyword, rangeArgument } from '../arguments.js';
import { deadlineOf, isTimeUnit, type TimeUnit } from '../deadline.js';
import { SYNTAX_ERROR, wrongArity } from '../errors.js';
import { CommandError } from '../reply.js';
import type { Runtime } from '../runtime.js';

export interface FieldRequest {
  /** The fields, each followed by its value for `HSETEX`. */
  fields: Arguments;
  /** The options in upper case. */
  readonly options: Set<string>;
  expiresAt: number | undefined;
}

/** Redis leaves two of a time's 48 bits unused. */
const LATEST_ACCEPTED_TIME = Math.floor(LATEST_BUCKET_TIME / 4);
const LARGEST_FIELD_COUNT = 2 ** 31 - 1;
const CONDITIONS = ['NX', 'XX', 'GT', 'LT'];

const refusal = (text: string): CommandError => new CommandError(`ERR ${text}`);
const NOT_POSITIVE = refusal('Number of fields must be a positive integer');
const NOT_ABOVE_ZERO = refusal('Parameter `numFields` should be greater than 0');
const WRONG_COUNT = refusal('numfields should be greater than 0 and match the provided number of fields');

function timeOf(runtime: Runtime, args: Arguments, text: string, unit: TimeUnit): number {
  const invalid = refusal(`invalid expire time in '${args[0].toLowerCase()}' command`);
  const inBuckets = runtime.profile.fieldExpiry === 'ebuckets';
  if (exactInteger(text) < 0) throw inBuckets ? refusal('invalid expire time, must be >= 0') : invalid;
  const time = Number(deadlineOf(runtime, args, text, unit));
  if (inBuckets && time > LATEST_ACCEPTED_TIME) throw invalid;
  return Math.min(time, LATEST_FIELD_TIME);
}

/** The fields after a `FIELDS` that must be at `at` and run to the end. */
function fieldsAt(args: Arguments, at: number, badCount: CommandError): Arguments {
  if (keyword(args[at] ?? '') !== 'FIELDS')
    throw refusal('Mandatory argument FIELDS is missing or not at the right position');
  const count = rangeArgument(args[at + 1] ?? '', 1, INT64_MAX, badCount);
  if (count !== args.length - at - 2) throw refusal('The `numfields` parameter must match the number of arguments');
  return args.slice(at + 2);
}

/** The fields after the count at `at`, with `width` arguments each. */
function countedFields(args: Arguments, at: number, width: number, mismatch: CommandError): Arguments {
  const count = integerArgument(args[at]);
  if (count === 0 || count * width !== args.length - at - 1) throw mismatch;
  return args.slice(at + 1);
}

function searchFields(args: Arguments, from: number): number {
  const at = args.findIndex((word, index) => index >= from && index < args.length - 1 && keyword(word) === 'FIELDS');
  if (at < 0) throw WRONG_COUNT;
  return at;
}

/** For a command without options, such as `HTTL`. */
export function parseFields({ profile }: Runtime, args: Arguments, writes: boolean): Arguments {
  if (profile.fieldSyntax !== 'searched') return fieldsAt(args, 2, NOT_POSITIVE);
  return countedFields(args, 3, 1, writes ? WRONG_COUNT : SYNTAX_ERROR);
}

function parseSearchedConditions(args: Arguments): Pick<FieldRequest, 'fields' | 'options'> {
  const at = searchFields(args, 3);
  const unknown = args.slice(3, at).find((word) => !CONDITIONS.includes(keyword(word)));
  if (unknown !== undefined) throw refusal(`Unsupported option ${unknown}`);
  const options = new Set(args.slice(3, at).map(keyword));
  if (options.has('NX') && options.size > 1)
    throw refusal('NX and XX, GT or LT options at the same time are not compatible');
  if (options.has('GT') && options.has('LT')) throw refusal('GT and LT options at the same time are not compatible');
  return { fields: countedFields(args, at + 1, 1, WRONG_COUNT), options };
}

/** Walks arguments in which options may come before and after the fields. `option` returns how many it took. */
function parseFreely(
  args: Arguments,
  from: number,
  count: (at: number) => number,
  option: (at: number) => number,
): Arguments {
  let fields: Arguments | null = null;
  for (let at = from; at < args.length; ) {
    if (keyword(args[at]) !== 'FIELDS') at += option(at);
    else if (fields !== null) throw refusal('FIELDS keyword specified multiple times');
    else {
      const end = at + 2 + count(at + 1);
      if (end > args.length) throw refusal('wrong number of arguments');
      fields = args.slice(at + 2, end);
      at = end;
    }
  }
  if (fields === null) throw refusal('missing FIELDS argument');
  return fields;
}

/** For `HEXPIRE` and its kin. */
export function parseExpire(runtime: Runtime, args: Arguments, unit: TimeUnit): FieldRequest & { expiresAt: number } {
  const { fieldSyntax } = runtime.profile;
  if (fieldSyntax === 'searched')
    return { ...parseSearchedConditions(args), expiresAt: timeOf(runtime, args, args[2], unit) };
  const expiresAt = timeOf(runtime, args, args[2], unit);
  const options = new Set<string>();
  if (fieldSyntax === 'fixed') {
    if (CONDITIONS.includes(keyword(args[3]))) options.add(keyword(args[3]));
    return { fields: fieldsAt(args, 3 + options.size, NOT_ABOVE_ZERO), options, expiresAt };
  }
  const count = (at: number): number => {
    if (at + 1 >= args.length) throw refusal('FIELDS requires at least numfields and one field argument');
    return rangeArgument(args[at], 1, LARGEST_FIELD_COUNT, NOT_ABOVE_ZERO);
  };
  const fields = parseFreely(args, 3, count, (at) => {
    if (!CONDITIONS.includes(keyword(args[at]))) throw refusal(`unknown argument: ${args[at]}`);
    options.add(keyword(args[at]));
    return 1;
  });
  if (options.size > 1) throw refusal('Multiple condition flags specified');
  return { fields, options, expiresAt };
}

/** What tells `HSETEX` from `HGETEX`. */
export interface Form {
  /** The arguments that each field takes. */
  readonly width: number;
  /** The option that stands in place of a time. */
  readonly timeless: 'KEEPTTL' | 'PERSIST';
}

/** The options that exclude each other share a group. */
function groupOf(option: string): string | undefined {
  if (isTimeUnit(option) || option === 'KEEPTTL' || option === 'PERSIST') return 'time';
  return option === 'FNX' || option === 'FXX' ? 'fields' : option === 'NX' || option === 'XX' ? 'key' : undefined;
}

function parseSearchedOptions(runtime: Runtime, args: Arguments, { width, timeless }: Form): FieldRequest {
  const end = searchFields(args, 2);
  const options = new Set<string>();
  let time: [string, TimeUnit] | undefined;
  for (let at = 2; at < end; at++) {
    const option = keyword(args[at]);
    const group = groupOf(option);
    const forSetting = width > 1 && (group === 'fields' || (group === 'key' && offers(runtime.profile, 'valkey-9.1')));
    if ([...options].some((other) => other !== option && groupOf(other) === group)) throw SYNTAX_ERROR;
    if (isTimeUnit(option) && at + 1 < end) time = [args[++at], option];
    else if (option !== timeless && !forSetting) throw SYNTAX_ERROR;
    options.add(option);
  }
  const fields = countedFields(args, end + 1, width, WRONG_COUNT);
  return { fields, options, expiresAt: time && timeOf(runtime, args, ...time) };
}

/** Takes the Redis option at `at` into `request`, and returns how many arguments it has. */
function takeOption(runtime: Runtime, args: Arguments, at: number, form: Form, request: FieldRequest): number {
  const option = keyword(args[at]);
  const group = groupOf(option);
  const known =
    group !== undefined && group !== 'key' && (option !== 'PERSIST' || runtime.profile.fieldSyntax === 'free');
  if (!known) throw refusal(`unknown argument: ${args[at]}`);
  if ([...request.options].some((other) => groupOf(other) === group)) {
    throw refusal(
      `Only one of ${group === 'time' ? `EX, PX, EXAT, PXAT or ${form.timeless}` : 'FXX or FNX'} arguments can be specified`,
    );
  }
  request.options.add(option);
  if (!isTimeUnit(option)) return 1;
  if (at + 1 === args.length) throw refusal('missing expire time');
  request.expiresAt = timeOf(runtime, args, args[at + 1], option);
  return 2;
}

/** For `HSETEX` and `HGETEX`. */
export function parseOptions(runtime: Runtime, args: Arguments, form: Form): FieldRequest {
  const { fieldSyntax } = runtime.profile;
  if (fieldSyntax === 'searched') return parseSearchedOptions(runtime, args, form);
  const request: FieldRequest = { fields: [], options: new Set(), expiresAt: undefined };
  const option = (at: number): number => takeOption(runtime, args, at, form, request);
  const count = (at: number): number => {
    if (at >= args.length) throw wrongArity(args[0]);
    return form.width * rangeArgument(args[at], 1, LARGEST_FIELD_COUNT, refusal('invalid number of fields'));
  };
  if (fieldSyntax === 'free') {
    request.fields = parseFreely(args, 2, count, option);
    const foreign = form.timeless === 'PERSIST' ? ['KEEPTTL', 'FNX', 'FXX'] : ['PERSIST'];
    if (foreign.some((word) => request.options.has(word))) throw refusal('unknown argument');
  } else if (form.timeless === 'PERSIST') {
    if (keyword(args[2]) === 'PERSIST') request.options.add('PERSIST');
    request.fields = fieldsAt(
      args,
      2 + (isTimeUnit(keyword(args[2])) ? option(2) : request.options.size),
      NOT_POSITIVE,
    );
  } else {
    let at = 2;
    while (at < args.length && keyword(args[at]) !== 'FIELDS') at += option(at);
    if (at + 3 >= args.length || count(at + 1) !== args.length - at - 2) throw wrongArity(args[0]);
    request.fields = args.slice(at + 2);
  }
  return request;
}
