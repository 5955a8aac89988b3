/**
 * What a saved report must hold. Fields that it does not name are kept, so a later release may add some under the same
 * `schemaVersion`. A field that is added here needs a default, or the reports that people have saved stop opening.
 */
import { z } from 'zod';
import { KEY_TYPES } from '../../memory/key-record.js';
import type { LiveFacts } from '../../memory/live-facts.js';
import type { Report } from '../report.js';

const amount = z.number().nonnegative();
const text = z.string();
const type = z.enum(KEY_TYPES);

function amounts<const Name extends string>(...names: Name[]): Record<Name, typeof amount> {
  return Object.fromEntries(names.map((name) => [name, amount])) as Record<Name, typeof amount>;
}

const rows = <Shape extends z.ZodRawShape>(shape: Shape): z.ZodArray<z.ZodObject<Shape, z.core.$loose>> =>
  z.array(z.looseObject(shape));

const usage = { ...amounts('keys', 'allocated'), memoryUsage: z.number().nullable() };
/** A compressed or shared value can make a part of the split negative. */
const split = { payload: z.number(), headers: z.number(), spare: z.number(), rounding: z.number() };
const percentiles = amounts('p50', 'p90', 'p99', 'max');
const target = z.object({ server: text, allocator: text, config: z.record(text, text) });
const bands = rows({ name: text, upTo: amount.nullable(), ...amounts('keys', 'allocated') });

const keyRows = rows({
  ...amounts('db', 'length', 'allocated'),
  ...split,
  key: text,
  keyBase64: text.optional(),
  type,
  subtype: text.optional(),
  encoding: text,
  expiresAt: z.number().nullable(),
  memoryUsage: usage.memoryUsage,
  exact: z.boolean(),
  largestElement: amount.nullable(),
  largestField: text.optional(),
  source: text.optional(),
});

const totals = z.looseObject({
  ...usage,
  ...split,
  ...amounts('usedMemory', 'keyspaceTables', 'keyBytes', 'keysWithTtl'),
  ...amounts('estimatedKeys', 'estimatedAllocated', 'expiredKeys', 'expiredAllocated'),
});

const filter = z.object({
  db: z.array(amount).optional(),
  type: z.array(text).optional(),
  match: z.array(text).optional(),
  minSize: amount.optional(),
  ttl: z.union([z.enum(['none', 'any']), z.object({ min: z.number(), max: z.number() }).partial()]).optional(),
});

const dump = z.looseObject({
  ...amounts('rdbVersion', 'bytes', 'functionLibraries'),
  writtenBy: text.nullable(),
  createdAt: z.number().nullable(),
  usedMemory: z.number().nullable(),
  checksum: z.enum(['verified', 'absent', 'unread']),
  provenSettings: rows({ name: text, value: text, evidence: text }),
});

/** No total depends on these, so only their outline is checked. */
const liveOutline = z.object({
  shards: rows({ node: text, ...amounts('keys', 'allocated') }),
  heaviestSlots: rows({ node: text }),
  heaviestTags: rows({ tag: text }),
  methods: rows({ method: text }),
});

const sources = rows({
  name: text,
  kind: z.enum(['dump', 'commands', 'dataset', 'live']),
  target,
  now: z.number(),
  keyspaceTables: amount,
  databases: rows(amounts('db', 'keys', 'expires')),
  expired: z.object(amounts('keys', 'allocated')),
  leftOut: rows({ reason: text, keys: amount, example: text }),
  warnings: z.array(text),
  partial: text.nullable(),
  incomplete: rows({ command: text, count: amount }),
  dump: dump.optional(),
  live: z.custom<LiveFacts>((facts) => liveOutline.safeParse(facts).success).optional(),
  totals,
});

export const SAVED_REPORT: z.ZodType<Report> = z.looseObject({
  schemaVersion: amount,
  target,
  partial: z.boolean(),
  incomplete: z.boolean(),
  redacted: z.literal(true).optional(),
  filter: filter.nullable(),
  separator: text.nullable(),
  totals,
  patterns: rows({
    pattern: text,
    ...usage,
    origin: z.enum(['ids', 'names', 'given']),
    payload: split.payload,
    ...amounts('keyBytes', 'length', 'keysWithTtl', 'allocatedWithTtl', 'estimatedKeys', 'maxAllocated', 'maxLength'),
    types: z.array(type),
    encodings: z.array(text),
    extra: z.record(text, z.number()),
  }),
  databases: rows(amounts('db', 'keys', 'allocated', 'keysWithTtl')),
  types: rows({ type, ...usage, length: amount, ...percentiles, biggest: keyRows, longest: keyRows }),
  encodings: rows({
    type,
    subtype: text.nullable(),
    encoding: text,
    ...usage,
    length: amount,
    ...percentiles,
    histogram: z.array(z.tuple([amount, amount, amount])),
  }),
  sizes: bands,
  ttls: bands,
  idle: bands,
  bigKeys: keyRows,
  idleKeys: keyRows,
  hotKeys: keyRows,
  nearMisses: keyRows.optional(),
  advice: rows({ kind: text, pattern: text.nullable(), keys: amount, saves: z.number(), finding: text, action: text }),
  sources: sources.min(1),
  warnings: z.array(text),
});
