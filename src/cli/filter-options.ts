/** The flags that choose keys, and those that shape an analysis. */
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { KeyFilter } from '../analysis/filter.js';
import { parseDuration, parseSize } from '../analysis/quantities.js';
import { KEY_TYPES } from '../memory/key-record.js';

export interface FilterFlags {
  readonly db?: number[];
  readonly type?: string[];
  readonly match?: string[];
  readonly minSize?: number;
  readonly ttl?: KeyFilter['ttl'];
}

export interface PatternFlags {
  readonly pattern?: string[];
  readonly separator?: string;
}

const TYPE_NAMES: readonly string[] = [...KEY_TYPES, 'hyperloglog'];
const TYPE_ALIASES = new Map([
  ['sortedset', 'zset'],
  ['hll', 'hyperloglog'],
]);
/** Every module type has a name of nine such characters, as `ReJSON-RL` has. */
const MODULE_TYPE = /^(?=.*[^a-z])[\w-]{9}$/;
const TTL_WORDS = new Map<string, KeyFilter['ttl']>([
  ...['none', 'no', 'false', '-1'].map((word) => [word, 'none'] as const),
  ...['any', 'yes', 'true'].map((word) => [word, 'any'] as const),
]);
const TTL_FORMS = "none, any, or the time left: 1h (at most), 7d.. (at least), 1h..7d, '<1h' or '>7d'";

/** A parser of whole numbers from `least` to `most`. */
export function wholeNumber(least: number, most: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text.trim()) && Number(text) >= least && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It takes a whole number from ${least} to ${most}.`);
  };
}

/** A flag that may be repeated, or given a list with commas. */
function listOf<T>(parse: (text: string) => T): (text: string, earlier?: T[]) => T[] {
  return (text, earlier = []) => [...earlier, ...text.split(',').map((part) => parse(part.trim()))];
}

const collect = (text: string, earlier: string[] = []): string[] => [...earlier, text];

function parseDatabase(text: string): number {
  if (/^(db)?\d{1,10}$/.test(text)) return Number(text.replace('db', ''));
  throw new InvalidArgumentError('It takes database numbers, such as 0 or 0,3.');
}

function parseType(text: string): string {
  const name = TYPE_ALIASES.get(text.toLowerCase()) ?? text.toLowerCase();
  if (TYPE_NAMES.includes(name)) return name;
  if (MODULE_TYPE.test(text)) return text;
  throw new InvalidArgumentError(`It takes ${TYPE_NAMES.join(', ')}, or a module's type such as ReJSON-RL.`);
}

function parseTtl(text: string): KeyFilter['ttl'] {
  const plain = text.trim().toLowerCase();
  if (TTL_WORDS.has(plain)) return TTL_WORDS.get(plain);
  const range = plain.replace(/^<=?/, '..').replace(/^>=?(.*)/, '$1..');
  const ends = range.includes('..') ? range.split('..') : ['', range];
  if (ends.length > 2 || !/^[\s.]*\d/.test(range)) throw new InvalidArgumentError(`It takes ${TTL_FORMS}.`);
  const [min, max] = ends.map((end) => (end === '' ? undefined : parseDuration(end, '--ttl')));
  if (min !== undefined && max !== undefined && min > max)
    throw new InvalidArgumentError('The shorter time comes first.');
  return { min, max };
}

function parseSeparator(text: string): string {
  if (/^[ -~\t]+$/.test(text) && !/[a-z\d]/i.test(text)) return text;
  throw new InvalidArgumentError("It takes ASCII punctuation, such as ':' or ':/'.");
}

export function addOptionGroup(command: Command, group: string, options: readonly Option[]): Command {
  for (const option of options) command.addOption(option.helpGroup(group));
  return command;
}

export function addFilterOptions(command: Command): Command {
  return addOptionGroup(command, 'Which keys:', [
    new Option('--db <n>', 'these databases, such as 0 or 0,3').argParser(listOf(parseDatabase)),
    new Option('--type <type>', 'these types, such as hash or set,zset').argParser(listOf(parseType)),
    new Option('--match <glob>', "names that match, such as 'user:*' (repeatable)").argParser(collect),
    new Option('--min-size <size>', 'at least this big, such as 10kb').argParser((size) =>
      parseSize(size, '--min-size'),
    ),
    new Option('--ttl <range>', TTL_FORMS).argParser(parseTtl),
  ]);
}

export function addPatternOptions(command: Command): Command {
  return addOptionGroup(command, 'Patterns:', [
    new Option('--pattern <glob>', 'give the keys that match a row of their own (repeatable)').argParser(collect),
    new Option('--separator <characters>', 'what parts a key (any punctuation)').argParser(parseSeparator),
  ]);
}

export function filterOf({ db, type, match, minSize, ttl }: FilterFlags): KeyFilter {
  return { db, type, match, minSize, ttl };
}
