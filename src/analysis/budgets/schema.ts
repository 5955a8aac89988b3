/** What a budget file may say. The JSON Schema for editors is made from the same description. */
import { z } from 'zod';
import { AnatomyError } from '../../base/error.js';
import { didYouMean } from '../../base/suggest.js';
import { KEY_TYPES } from '../../memory/key-record.js';
import { parseSize } from '../quantities.js';

/** A limit that is either so many bytes or keys, or a share of something. */
export type Allowance = { readonly amount: number } | { readonly share: number };

export const COMPACT_ENCODINGS = ['int', 'embstr', 'intset', 'ziplist', 'listpack', 'listpackex'];
const OTHER_ENCODINGS = ['raw', 'hashtable', 'skiplist', 'quicklist', 'linkedlist', 'stream', 'sliced-array'];
const ENCODINGS = ['compact', ...COMPACT_ENCODINGS, ...OTHER_ENCODINGS];
const PERCENT = /^(\d+(?:\.\d+)?|\.\d+)\s*%$/;
const WHOLE_NUMBER = /^(\d+|\d{1,3}([,_ ]\d{3})+)$/;
const BARE_NUMBER = /^[\d.,_ ]+$/;

/** Turns the text of a value into its meaning, or into undefined if it has none. */
type Reader<T> = (text: string) => T | undefined;

function readSize(text: string): number | undefined {
  try {
    return parseSize(text, '');
  } catch (error) {
    if (error instanceof AnatomyError) return undefined;
    throw error;
  }
}

const readCount: Reader<number> = (text) => (WHOLE_NUMBER.test(text) ? Number(text.replace(/\D/g, '')) : undefined);
const readShare: Reader<number> = (text) => (PERCENT.test(text) ? Number.parseFloat(text) / 100 : undefined);
const readFlag: Reader<boolean> = (text) =>
  /^(true|yes|on)$/i.test(text) ? true : /^(false|no|off)$/i.test(text) ? false : undefined;

export function readScale(text: string): number | undefined {
  const scale = Number(text.replace(/\s*[x×]$/i, ''));
  return scale > 0 && Number.isFinite(scale) ? scale : undefined;
}

function readAllowance(text: string, readAmount: Reader<number>): Allowance | undefined {
  const [share, amount] = [readShare(text), readAmount(text)];
  if (share !== undefined) return { share };
  return amount === undefined ? undefined : { amount };
}

/** YAML makes a number of `512` and text of `512mb`, so every value is read from its text. */
function scalar<T>(read: Reader<T>, wanted: string | ((text: string) => string), shape: object): z.ZodType<T> {
  const parse = (value: unknown, context: z.RefinementCtx): T => {
    const isScalar = ['string', 'number', 'boolean'].includes(typeof value);
    const text = isScalar ? String(value) : '';
    const meaning = isScalar ? read(text.normalize('NFKC').trim()) : undefined;
    if (meaning !== undefined) return meaning;
    const found = isScalar ? `"${text}"` : value === null ? 'nothing' : Array.isArray(value) ? 'a list' : 'a mapping';
    context.addIssue(`has ${found}, but takes ${typeof wanted === 'string' ? `${wanted}.` : wanted(text)}`);
    return z.NEVER;
  };
  return z
    .unknown()
    .meta({ ...shape })
    .transform(parse);
}

function oneOf<T extends string>(names: readonly T[]): z.ZodType<T> {
  const read: Reader<T> = (text) => names.find((name) => name === text.toLowerCase());
  return scalar(read, (text) => `one of ${names.join(', ')}.${didYouMean(text, names)}`, { enum: names });
}

function oneOrMore<T>(one: z.ZodType<T>): z.ZodType<T[]> {
  const { $schema: _, ...shape } = z.toJSONSchema(one, { io: 'input' });
  return z
    .unknown()
    .meta({ anyOf: [shape, { type: 'array', items: shape, minItems: 1 }] })
    .transform((value) => [value].flat())
    .pipe(z.array(one).min(1, 'is an empty list, which nothing would match.'));
}

const SIZE_SHAPE = { type: ['string', 'integer'], pattern: '^[\\d.,_]+ *([kKmMgGtT]i?)?([bB]|bytes?)?$', minimum: 0 };
const size = scalar(readSize, 'a size such as 512, 10kb or 1.5gb', SIZE_SHAPE);
const count = scalar(readCount, 'a whole number', { type: 'integer', minimum: 0 });
const share = scalar(readShare, 'a percentage such as 75%', { type: 'string', pattern: PERCENT.source });
const flag = scalar(readFlag, 'true or false', { type: 'boolean' });
const scale = scalar(readScale, 'a number above 0, such as 3', { type: 'number', exclusiveMinimum: 0 });
const growth = scalar(
  (text) => (BARE_NUMBER.test(text) && text !== '0' ? undefined : readAllowance(text, readSize)),
  'a percentage such as 10%, or a size with its unit such as 5mb',
  { type: 'string' },
);
const room = scalar((text) => readAllowance(text, readCount), 'a percentage such as 10%, or a number of keys', {
  type: ['string', 'integer'],
});
/** Kept as it is, since spaces and look-alike characters are part of a key or a path. */
const text = z.string({ error: 'takes text. Put it in quotes.' }).min(1, 'is empty.');

const described = <T>(schema: z.ZodType<T>, description: string): z.ZodOptional<z.ZodType<T>> =>
  schema.optional().describe(description);

export const BUDGET = z.strictObject(
  {
    name: described(text, 'What reports call this budget.'),
    match: described(oneOrMore(text), "The keys that it is for, as a glob such as 'session:*'."),
    type: described(oneOrMore(oneOf(KEY_TYPES)), 'Only keys of this type.'),
    db: described(oneOrMore(count), 'Only keys in this database.'),
    maxTotal: described(size, 'The most memory for all these keys together, such as 200mb.'),
    maxShare: described(share, 'The most memory for all these keys, as a share of maxmemory, such as 75%.'),
    maxKeyCount: described(count, 'The most keys.'),
    maxKey: described(size, 'The most memory for any one key, such as 1mb.'),
    maxElements: described(count, 'The most elements in any one key that is not a string.'),
    requireEncoding: described(oneOrMore(oneOf(ENCODINGS)), 'What OBJECT ENCODING must answer for each key.'),
    requireTtl: described(flag, 'Every key must have a TTL.'),
    maxGrowth: described(growth, 'The most growth over the baseline, such as 10% or 5mb.'),
    minRehashRoom: described(room, "The keys that must fit before the keyspace's next rehash, such as 10% or 50000."),
    scale: described(scale, 'Judge totals, counts and room as if there were this many times as many keys.'),
    allowEmpty: described(flag, 'Pass if no key matches.'),
  },
  { error: 'must be a mapping of rules, such as "maxTotal: 1gb".' },
);

export const BUDGET_FILE = z.strictObject(
  {
    $schema: text.optional(),
    baseline: described(text, 'The saved report that maxGrowth compares with, relative to this file.'),
    maxmemory: described(size, 'The maxmemory of each server, for maxShare.'),
    scale: described(scale, 'The scale of each budget that has none of its own.'),
    allowIncomplete: described(flag, 'Only warn of a source that was not read whole.'),
    budgets: z
      .array(BUDGET, { error: 'must be a list of budgets, each of which starts with "- ".' })
      .min(1, 'is empty, so nothing would be checked.')
      .describe('Each entry has rules for the whole dataset, or for the keys that match, type and db select.'),
  },
  { error: 'must be a mapping with a list named "budgets".' },
);

/** The content of schema/budgets.schema.json. */
export function jsonSchema(): object {
  return {
    title: 'Memory budgets for redis-anatomy',
    ...z.toJSONSchema(BUDGET_FILE, { io: 'input', target: 'draft-7' }),
  };
}
