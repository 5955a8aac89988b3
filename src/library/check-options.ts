/** JavaScript has no compiler to catch `{ db: 0 }` for `{ db: [0] }`, which would give figures for other keys. */
import type { KeyFilter } from '../analysis/filter.js';
import { AnatomyError } from '../base/error.js';
import { didYouMean } from '../base/suggest.js';
import { printable } from '../base/text.js';

/** What an option takes, in words and as a test. */
type Rule = readonly [expected: string, accepts: (value: unknown) => boolean];

const isText = (value: unknown): boolean => typeof value === 'string';
const isCount = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) >= 0;
const isObject = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const TEXT: Rule = ['a string', isText];
const TEXTS: Rule = ['a list of strings', (value) => Array.isArray(value) && value.every(isText)];
const COUNT: Rule = ['a whole number', isCount];
const SWITCH: Rule = ['true or false', (value) => typeof value === 'boolean'];
const OBJECT: Rule = ['an object', isObject];

const FILTER_RULES: Record<keyof KeyFilter, Rule> = {
  db: ['a list of numbers', (value) => Array.isArray(value) && value.every(isCount)],
  type: TEXTS,
  match: TEXTS,
  minSize: ['a number of bytes', Number.isFinite],
  ttl: ["'none', 'any', or { min, max } in seconds", (value) => value === 'none' || value === 'any' || isObject(value)],
};

/** Those of all functions together, so that one object can serve several. */
const RULES: Record<string, Rule> = {
  server: TEXT,
  allocator: TEXT,
  config: ["settings by name, such as { 'cluster-enabled': 'yes' }", isObject],
  now: ['Unix milliseconds', Number.isFinite],
  partial: SWITCH,
  strict: SWITCH,
  seed: COUNT,
  dataset: OBJECT,
  encoding: TEXT,
  live: OBJECT,
  filter: OBJECT,
  patterns: TEXTS,
  separator: TEXT,
  top: COUNT,
  topPerType: COUNT,
  redact: SWITCH,
  threads: COUNT,
  serialize: SWITCH,
  onWarning: ['a function', (value) => typeof value === 'function'],
  load: ['a path, or a list of them', (value) => [value].flat().every(isText)],
};

function checkEach(options: object, rules: Record<string, Rule>, prefix: string): void {
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(rules, name)) {
      throw new AnatomyError(`Unknown option "${prefix}${printable(name)}".${didYouMean(name, Object.keys(rules))}`);
    }
    const [expected, accepts] = rules[name];
    if (!accepts(value)) throw new AnatomyError(`The option ${prefix}${name} takes ${expected}.`);
  }
}

export function checkOptions(options: object): void {
  if (!isObject(options)) throw new AnatomyError("Options are an object, such as { server: 'redis-7.2' }.");
  checkEach(options, RULES, '');
  if ('filter' in options) checkEach(options.filter ?? {}, FILTER_RULES, 'filter.');
}
