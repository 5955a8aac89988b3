/** The settings that bear on memory: what each release calls them, and which values they take. */
import { offers, type Profile, type Since } from './profile.js';
import type { Settings } from './settings.js';

export type SettingValue = Settings[keyof Settings];

interface ValueRule {
  /** Null for text that is not a value of this setting. */
  parse(text: string, profile: Profile): SettingValue | null;
  /** Completes "it takes …". */
  expected(profile: Profile): string;
}

export interface SettingSpec extends ValueRule {
  readonly field: keyof Settings;
  /** The current name. A release whose compact format is the ziplist says `ziplist` for `listpack`. */
  readonly name: string;
  readonly since?: Since;
  /** The first release without it. */
  readonly until?: Since;
  /** Read at start-up only: CONFIG SET refuses it. */
  readonly immutable?: true;
}

const INT_MAX = 2 ** 31 - 1;
const LONG_MAX = 2 ** 63;
const KIB = 1024;
const UNITS: Readonly<Record<string, number>> = {
  '': 1,
  b: 1,
  k: 1e3,
  kb: KIB,
  m: 1e6,
  mb: KIB ** 2,
  g: 1e9,
  gb: KIB ** 3,
};

const POLICIES: Readonly<Record<string, Since>> = {
  noeviction: 'redis-3.0',
  'allkeys-lru': 'redis-3.0',
  'volatile-lru': 'redis-3.0',
  'allkeys-random': 'redis-3.0',
  'volatile-random': 'redis-3.0',
  'volatile-ttl': 'redis-3.0',
  'allkeys-lfu': 'redis-4.0',
  'volatile-lfu': 'redis-4.0',
  'allkeys-lrm': 'redis-8.6',
  'volatile-lrm': 'redis-8.6',
};

function integer(least = 0, most = LONG_MAX): ValueRule {
  return {
    parse: (text) => (/^[-+]?\d+$/.test(text) && Number(text) >= least && Number(text) <= most ? Number(text) : null),
    expected: () => {
      if (least < 0) return 'a whole number';
      return most >= INT_MAX ? `a whole number, ${least} or more` : `a whole number from ${least} to ${most}`;
    },
  };
}

function powerOfTwo(least: number, most: number): ValueRule {
  return {
    parse: (text, profile) => {
      const value = integer(least, most).parse(text, profile);
      return value !== null && Number.isInteger(Math.log2(Number(value))) ? value : null;
    },
    expected: () => `a power of two from ${least} to ${most}`,
  };
}

function bytes(least = 0): ValueRule {
  return {
    parse: (text) => {
      const parts = /^(\d+)([kmg]?b?)$/.exec(text.toLowerCase());
      const value = parts ? Number(parts[1]) * UNITS[parts[2]] : -1;
      return value >= least && value <= 2 * LONG_MAX ? value : null;
    },
    expected: () =>
      `a number of bytes${least ? `, ${least} or more` : ''}, with or without a unit (k, kb, m, mb, g, gb)`,
  };
}

const YES_OR_NO: ValueRule = {
  parse: (text) => (/^(yes|no)$/i.test(text) ? text.toLowerCase() === 'yes' : null),
  expected: () => 'yes or no',
};

const policiesOf = (profile: Profile): string[] =>
  Object.keys(POLICIES).filter((policy) => offers(profile, POLICIES[policy]));

const POLICY: ValueRule = {
  parse: (text, profile) => policiesOf(profile).find((policy) => policy === text.toLowerCase()) ?? null,
  expected: (profile) => `one of ${policiesOf(profile).join(', ')}`,
};

const ARRAY_SPARSE_LIMIT = 256;

export const SETTING_SPECS: readonly SettingSpec[] = [
  { field: 'hashMaxEntries', name: 'hash-max-listpack-entries', ...integer() },
  { field: 'hashMaxValue', name: 'hash-max-listpack-value', ...bytes() },
  { field: 'setMaxIntsetEntries', name: 'set-max-intset-entries', ...integer() },
  { field: 'setMaxEntries', name: 'set-max-listpack-entries', since: 'redis-7.2', ...integer() },
  { field: 'setMaxValue', name: 'set-max-listpack-value', since: 'redis-7.2', ...bytes() },
  { field: 'zsetMaxEntries', name: 'zset-max-listpack-entries', ...integer() },
  { field: 'zsetMaxValue', name: 'zset-max-listpack-value', ...bytes() },
  { field: 'listMaxSize', name: 'list-max-listpack-size', since: 'redis-3.2', ...integer(-INT_MAX - 1, INT_MAX) },
  { field: 'listCompressDepth', name: 'list-compress-depth', since: 'redis-3.2', ...integer(0, INT_MAX) },
  { field: 'listMaxEntries', name: 'list-max-ziplist-entries', until: 'redis-3.2', ...integer() },
  { field: 'listMaxValue', name: 'list-max-ziplist-value', until: 'redis-3.2', ...bytes() },
  { field: 'streamNodeMaxBytes', name: 'stream-node-max-bytes', since: 'redis-5.0', ...bytes() },
  { field: 'streamNodeMaxEntries', name: 'stream-node-max-entries', since: 'redis-5.0', ...integer() },
  { field: 'streamIdmpDuration', name: 'stream-idmp-duration', since: 'redis-8.6', ...integer(1, 86_400) },
  { field: 'streamIdmpMaxsize', name: 'stream-idmp-maxsize', since: 'redis-8.6', ...integer(1, 10_000) },
  { field: 'hllSparseMaxBytes', name: 'hll-sparse-max-bytes', ...bytes() },
  { field: 'arraySliceSize', name: 'array-slice-size', since: 'redis-8.8', ...powerOfTwo(256, 64 * KIB) },
  { field: 'arraySparseKmax', name: 'array-sparse-kmax', since: 'redis-8.8', ...integer(0, ARRAY_SPARSE_LIMIT) },
  { field: 'arraySparseKmin', name: 'array-sparse-kmin', since: 'redis-8.8', ...integer(0, ARRAY_SPARSE_LIMIT) },
  { field: 'maxmemory', name: 'maxmemory', ...bytes() },
  { field: 'maxmemoryPolicy', name: 'maxmemory-policy', ...POLICY },
  { field: 'clusterEnabled', name: 'cluster-enabled', immutable: true, ...YES_OR_NO },
  { field: 'databases', name: 'databases', immutable: true, ...integer(1, INT_MAX) },
  { field: 'activeRehashing', name: 'activerehashing', ...YES_OR_NO },
  { field: 'rdbCompression', name: 'rdbcompression', ...YES_OR_NO },
  { field: 'rdbChecksum', name: 'rdbchecksum', immutable: true, ...YES_OR_NO },
  { field: 'protoMaxBulkLen', name: 'proto-max-bulk-len', since: 'redis-4.0', ...bytes(KIB ** 2) },
];

const ziplistSpelling = (name: string): string => name.replace('listpack', 'ziplist');

const SPECS_BY_NAME: ReadonlyMap<string, SettingSpec> = new Map(
  SETTING_SPECS.flatMap((spec) => {
    // Small sets were never ziplists, so their settings have no old name.
    const names = spec.name.startsWith('set-') ? [spec.name] : [spec.name, ziplistSpelling(spec.name)];
    return names.map((name): [string, SettingSpec] => [name, spec]);
  }),
);

/** Every spelling of every setting that bears on memory. */
export const MEMORY_SETTING_NAMES: readonly string[] = [...SPECS_BY_NAME.keys()];

/** The setting that any release knows as `name`, if it bears on memory. */
export function findSetting(name: string): SettingSpec | undefined {
  return SPECS_BY_NAME.get(name.toLowerCase());
}

export function hasSetting(profile: Profile, spec: SettingSpec): boolean {
  return (!spec.since || offers(profile, spec.since)) && !(spec.until && offers(profile, spec.until));
}

/** What `profile` calls the setting. */
export function spellingOf(profile: Profile, spec: SettingSpec): string {
  return profile.pack === 'ziplist' && hasSetting(profile, spec) ? ziplistSpelling(spec.name) : spec.name;
}

/** What `profile` calls the setting that is held in `field`. */
export function settingName(profile: Profile, field: keyof Settings): string {
  return spellingOf(profile, SETTING_SPECS.find((spec) => spec.field === field) as SettingSpec);
}

/** A value as CONFIG GET shows it. */
export function formatSetting(value: SettingValue): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  return typeof value === 'number' ? BigInt(value).toString() : value;
}
