import { DuckDBInstance } from '@duckdb/node-api';
import { parse } from 'csv-parse/sync';
import { describe, expect, it } from 'vitest';
import { keyOf, rowOf } from '../../src/analysis/key-row.js';
import { CsvWriter, RdbToolsWriter } from '../../src/report/rows/csv.js';
import { NdjsonWriter } from '../../src/report/rows/ndjson.js';
import { ParquetRowWriter } from '../../src/report/rows/parquet.js';
import { fixture, run } from '../support/cli.js';
import { scratchFiles } from '../support/files.js';
import { HOSTILE_NAMES, record, times } from '../support/records.js';

const writeFile = scratchFiles();
const LAST_EXPIRY = 2n ** 63n - 1n;
const ACTIVE_CHARACTERS = /[^\P{Cc}\r\n\t]|\p{Bidi_Control}|\p{Zl}/u;
const hostile = HOSTILE_NAMES.map((name) => record(name));
const forever = record('forever', { expiresAt: Number(LAST_EXPIRY), expiresAtBeyondSafe: LAST_EXPIRY });
const full = record('full', {
  db: 17,
  type: 'zset',
  encoding: 'skiplist',
  exact: false,
  memoryUsage: null,
  allocated: 2 ** 33,
  largestElement: 1000,
  expiresAt: Date.UTC(2030, 0, 2, 3, 4, 5, 678),
  idleSeconds: 0,
  frequency: 255,
  method: 'a "walk"',
  serializedLength: 10,
  dumpSha1: 'ab12',
});

function pieces(Writer, keys, options = {}) {
  const written = [];
  const writer = new Writer((data) => written.push(Buffer.from(data)), {
    serialize: true,
    largest: true,
    nameSources: false,
    ...options,
  });
  for (const key of keys) writer.add(key, 'shard "é".rdb');
  writer.finish();
  return written;
}
const text = (Writer, keys, options = {}) => Buffer.concat(pieces(Writer, keys, options)).toString();
const sameBytes = (names) => names.map((name, at) => name.equals(HOSTILE_NAMES[at]));

describe('NDJSON', () => {
  it('has the rows that reports list', () => {
    const keys = [...hostile, forever, full, ...times(5000, (n) => record(`k:${n}`, { length: n ** 3 }))];
    const written = text(NdjsonWriter, keys);
    expect(
      written
        .trimEnd()
        .split('\n')
        .map((line) => JSON.parse(line)),
    ).toEqual(keys.map(rowOf));
    expect(written).not.toMatch(ACTIVE_CHARACTERS);
    expect(written).toContain(`"expiresAt":${LAST_EXPIRY},`);
  });

  it('names the source where there are several', () => {
    expect(JSON.parse(text(NdjsonWriter, [full], { nameSources: true })).source).toBe('shard "é".rdb');
  });
});

describe('CSV', () => {
  const written = text(CsvWriter, hostile);
  const rows = parse(written, { columns: true });

  it('gives every name back, from keyBase64 where the cell is not the name itself', () => {
    const names = rows.map(({ key, keyBase64 }) => keyOf({ key, keyBase64: keyBase64 || undefined }));
    expect(sameBytes(names)).toEqual(hostile.map(() => true));
    const verbatim = rows.filter((row) => !row.keyBase64).map((row) => row.key);
    expect(verbatim).toEqual(expect.arrayContaining(['', 'a,b', 'say "hi"', 'two\nlines\r\nand\rmore', '-17', 'a|b']));
  });

  it('holds nothing that a spreadsheet or a terminal would run', () => {
    expect(rows.map((row) => row.key)).toEqual(expect.arrayContaining(["'=1+1", "'@SUM(A1)", "'-2+3"]));
    expect(written).not.toMatch(ACTIVE_CHARACTERS);
  });

  it('writes every digit, and nothing for null', () => {
    expect(parse(text(CsvWriter, [forever, full]), { columns: true })).toMatchObject([
      { expiresAt: String(LAST_EXPIRY), exact: 'true' },
      { db: '17', allocated: '8589934592', memoryUsage: '', idleSeconds: '0', method: 'a "walk"' },
    ]);
  });
});

it("writes redis-rdb-tools' columns in its words, with dates that Python can read", () => {
  expect(text(RdbToolsWriter, [record('a,b'), record('t', { expiresAt: 1e12 }), full, forever]).split('\n')).toEqual([
    'database,type,key,size_in_bytes,encoding,num_elements,len_largest_element,expiry',
    '0,string,"a,b",64,string,5,5,',
    '0,string,t,64,string,5,5,2001-09-09T01:46:40',
    '17,sortedset,full,8589934592,skiplist,5,1000,2030-01-02T03:04:05.678000',
    '0,string,forever,64,string,5,5,9999-12-31T23:59:59.999000',
    '',
  ]);
});

describe('Parquet', () => {
  async function query(keys, columns = '*') {
    const file = writeFile(Buffer.concat(pieces(ParquetRowWriter, keys)));
    const connection = await (await DuckDBInstance.create()).connect();
    return (await connection.runAndReadAll(`SELECT ${columns} FROM read_parquet('${file}')`)).getRowObjects();
  }

  it('gives every name back', async () => {
    const names = (await query(hostile)).map(({ key, keyBase64 }) => keyOf({ key, keyBase64: keyBase64 ?? undefined }));
    expect(sameBytes(names)).toEqual(hostile.map(() => true));
  });

  it('has typed columns', async () => {
    expect(await query([forever, full])).toMatchObject([
      { expiresAt: LAST_EXPIRY, exact: true, frequency: null, source: 'shard "é".rdb' },
      { db: 17n, allocated: 2n ** 33n, memoryUsage: null, exact: false, encoding: 'skiplist' },
    ]);
  });

  it('is written a group at a time, and is a table also with no keys', async () => {
    const keys = times(40_000, (n) => record(`k:${n}`, { length: n }));
    expect(pieces(ParquetRowWriter, keys).length).toBeGreaterThan(3);
    expect(await query(keys, 'count(DISTINCT key) AS keys, sum(length) AS length')).toEqual([
      { keys: 40_000n, length: 799_980_000n },
    ]);
    expect(await query([], 'count(allocated) AS keys')).toEqual([{ keys: 0n }]);
  });
});

it('gives largestElement in CSV only when asked', async () => {
  const headerOf = async (...flags) =>
    (await run(['keys', fixture('dumps/shop.rdb'), '-f', 'csv', ...flags])).stdout.split('\n')[0];
  expect(await headerOf()).not.toContain('largestElement');
  expect(await headerOf('--largest')).toContain(',rounding,largestElement,');
});
