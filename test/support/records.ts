import { Analyzer } from '../../src/analysis/analyzer.js';
import { KeyRecord } from '../../src/memory/key-record.js';
import { resolveTarget } from '../../src/target/resolve.js';
import { nameOf } from '../../src/target/target.js';

export const NOW = Date.UTC(2025, 0, 1);
export const SOURCE = { now: NOW, target: resolveTarget({ server: 'redis-7.2' }).target };

/** A key as a source hands it over, with its name in the middle of a larger buffer. */
export function record(name, { allocated = 64, encoding = 'embstr', exact = true, memoryUsage = 56, ...fields } = {}) {
  const keyBytes = Buffer.concat([Buffer.from('<<'), Buffer.from(name), Buffer.from('>>')]);
  const key = Object.assign(new KeyRecord(), { keyBytes, keyStart: 2, keyEnd: keyBytes.length - 2, length: 5 }, fields);
  const parts = { payload: allocated - 24, headers: 16, spare: 3, rounding: 5 };
  Object.assign(key.cost, { allocated, encoding, exact, memoryUsage, ...parts });
  return key;
}

export const summary = (fields = {}) => ({
  name: 'dump.rdb',
  kind: 'dump',
  target: nameOf(SOURCE.target),
  now: NOW,
  keyspaceTables: 1024,
  databases: [],
  expired: { keys: 0, allocated: 0 },
  leftOut: [],
  warnings: [],
  partial: null,
  incomplete: [],
  ...fields,
});

/** The report of some keys, each a record or just a name. */
export function analyze(keys, options = {}, facts = {}, advisers = []) {
  const analyzer = new Analyzer(options, SOURCE, advisers);
  for (const key of keys) analyzer.visit(key instanceof KeyRecord ? key : record(key));
  return analyzer.finish(summary(facts));
}

export const times = (count, make) => Array.from({ length: count }, (_, at) => make(at));
export const sum = (rows, field) => rows.reduce((total, row) => total + row[field], 0);

/** Names that have broken other tools' output. */
export const HOSTILE_NAMES = [
  '',
  ' padded ',
  'a,b',
  'say "hi"',
  'two\nlines\r\nand\rmore',
  '=1+1',
  '@SUM(A1)',
  '-2+3',
  '-17',
  'a|b',
  'a\\|b',
  '`tick`',
  '<script>alert(1)</script>',
  '\x1b[31mred\x1b]0;title\x07',
  '\u009b2J\u202eevil\u2028',
  '用户:缓存:😀',
  '9007199254740993',
  'x'.repeat(1024 * 1024),
]
  .map((name) => Buffer.from(name))
  .concat([Buffer.from([0xff, 0xfe, 0x00, 0x22, 0x2c, 0x5c])]);
