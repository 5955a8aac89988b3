import { describe, expect, it } from 'vitest';
import { SAVED_FORMS, scratchFiles } from '../support/files.js';
import { replayed } from '../support/replayed.js';

const write = scratchFiles();
const AS_HASHES = { as: 'hash', key: 'user:{id}' };
const load = (content, dataset = AS_HASHES, options = {}) => replayed(write(content), { dataset, ...options });

const CLEAN = 'id,name,note\n1,Zoë,"a, ""b""\nc"\n2,Bo,\n';
const USERS = {
  'user:1': ['id', '1', 'name', 'Zoë', 'note', 'a, "b"\nc'],
  'user:2': ['id', '2', 'name', 'Bo', 'note', ''],
};
const withDelimiter = (delimiter) => CLEAN.replace(/,(?! )/g, delimiter);

it('reads a clean table without a warning', async () => {
  const { keys, warnings } = await load(CLEAN);
  expect(keys).toEqual(USERS);
  expect(warnings).toEqual([]);
});

it.each([
  ...Object.entries(SAVED_FORMS).map(([form, save]) => [form, save(CLEAN)]),
  ['semicolons', withDelimiter(';')],
  ['tabs', withDelimiter('\t')],
  ['bars', withDelimiter('|')],
  ['spaces around cells', withDelimiter(' , ')],
  ['a sep= line', `sep=~\n${withDelimiter('~')}`],
  ['a title', `Users, by id,,\n,,\n${CLEAN}`],
  ['comments above', `# Exported: today\n# id\n${CLEAN}`],
  ['rows of bare delimiters', `${CLEAN},,\n,,\n`],
  ['an empty last column', 'id,name,note,\n1,Zoë,"a, ""b""\nc",\n2,Bo,,\n'],
  ['a last empty cell left off', CLEAN.replace('Bo,', 'Bo')],
  ['its header repeated', CLEAN.replace('2,Bo', 'id,name,note\n2,Bo')],
  ['a totals row', `${CLEAN}Total,,3\n`],
  ["psql's footer", `${CLEAN}(2 rows)\n`],
  ["DOS's end mark", `${CLEAN}\x1a`],
  ['a code fence', `\`\`\`csv\n${CLEAN}\`\`\`\n`],
])('reads the same table with %s', async (_, content) => {
  expect((await load(content)).keys).toEqual(USERS);
});

it('streams a table of many pieces, and counts its lines', async () => {
  const rows = Array.from({ length: 30_000 }, (_, id) => `${id},"é\n${id}"\n`);
  const { keys, warnings } = await load(`id,name\n${rows.join('')},x\n`, { as: 'list', key: 'l', value: '{name}' });
  expect(keys.l).toEqual([...rows.map((_, id) => `é\n${id}`), 'x']);
  expect(warnings).toEqual([]);
  expect((await load(`id,name\n${rows.join('')},x\n`)).warnings[0]).toContain('line 60002');
});

it("keeps the quotes in a database's TSV export", async () => {
  const { keys } = await load('id\tname\n1\t"Weird" Al\n2\t"5 disk\n', { as: 'string', key: '{id}', value: 'name' });
  expect(keys).toEqual({ 1: '"Weird" Al', 2: '"5 disk' });
});

it('does not split the cells of a single column', async () => {
  const { keys } = await load('name\nSmith, J\n"Doe, A"\nLi\n', { as: 'list', key: 'l', value: 'name' });
  expect(keys).toEqual({ l: ['Smith, J', 'Doe, A', 'Li'] });
});

it('takes a code page by name, and asks for one that it cannot tell', async () => {
  const cyrillic = Buffer.from('id,name\n1,\xcc\xee\xf1\xea\xe2\xe0\n', 'latin1');
  await expect(load(cyrillic)).rejects.toThrow(/line 2, is not UTF-8.*--encoding/);
  expect((await load(cyrillic, AS_HASHES, { encoding: 'windows-1251' })).keys['user:1'][3]).toBe('Москва');
});

describe('the mapping', () => {
  const TABLE = 'User ID,city,points\n1,Pune,7\n2,Pune,3.5\n';

  it.each([
    [
      { as: 'hash', key: 'u:{user_id}', value: 'city' },
      { 'u:1': ['city', 'Pune'], 'u:2': ['city', 'Pune'] },
    ],
    [
      { as: 'string', key: '\\{u\\}:{#}', value: '{city}/{points}' },
      { '{u}:1': 'Pune/7', '{u}:2': 'Pune/3.5' },
    ],
    [{ as: 'list', key: '{{city}}', value: 'points' }, { '{Pune}': ['7', '3.5'] }],
    [{ as: 'set', key: 'all', value: '{"c":{"n":"{city}"}}' }, { all: ['{"c":{"n":"Pune"}}'] }],
    [{ as: 'zset', key: 'top', value: 'userId', score: 'points' }, { top: ['2', '3.5', '1', '7'] }],
  ])('%j', async (dataset, keys) => {
    expect((await load(TABLE, dataset)).keys).toEqual(keys);
  });

  it('stores a whole row as JSON', async () => {
    const { keys } = await load(TABLE, { as: 'string', key: '{User ID}' });
    expect(keys[1]).toBe('{"User ID":"1","city":"Pune","points":"7"}');
  });

  it('names the columns of a table without a header by number', async () => {
    expect((await load('1,a\n2,b\n', { as: 'string', key: 'k{1}', value: '2' })).keys).toEqual({ k1: 'a', k2: 'b' });
  });

  it.each(['hash', 'string', 'list'])('gives each %s its TTL', async (as) => {
    const { ask } = await load(CLEAN, { as, key: '{id}', ttlSeconds: 90 });
    expect([ask('TTL', '1'), ask('TTL', '2')]).toEqual([90, 90]);
  });

  it('makes hashes on a server whose HSET takes one field', async () => {
    expect((await load(CLEAN, AS_HASHES, { target: { server: 'redis-3.0' } })).keys).toEqual(USERS);
  });

  it.each([
    ['12,5', '12.5'],
    ['1.234,5', '1234.5'],
    ['1,234.5', '1234.5'],
    ['1\u00a0234', '1234'],
    ['\u22123', '-3'],
    ['1.5E+03', '1500'],
    ['1970-01-02', '86400'],
  ])('reads the score %s as %s', async (cell, score) => {
    const { keys } = await load(`id;n\na;${cell}\n`, { as: 'zset', key: 'z', value: 'id', score: 'n' });
    expect(keys.z).toEqual(['a', score]);
  });

  it('does not guess at an ambiguous score', async () => {
    const loading = load('id;n\na;1,234\n', { as: 'zset', key: 'z', value: 'id', score: 'n' });
    await expect(loading).rejects.toThrow(/line 2, the row "a, 1,234": .*thousands or mark decimals/);
    const { warnings } = await load('id;n\na;1.234\n', { as: 'zset', key: 'z', value: 'id', score: 'n' });
    expect(warnings).toEqual([expect.stringContaining('read as a decimal point')]);
  });
});

it.each([
  ['id,name\n1,a\n,b\n', /line 3: .*"id" is empty/],
  ['id,name\n1,a\n2,b,c\n', /line 3: .*3 cells for 2 columns/],
  ['id,name\n1,a\n1,b\n', /1 of 2 rows wrote over a key.*line 3/],
  ['id,,name\n1,x,a\n', /line 2 fills column 2, which has no name/],
])('warns of %j', async (content, warning) => {
  const { keys, warnings } = await load(content);
  expect(Object.keys(keys)).toEqual(['user:1']);
  expect(warnings[0]).toMatch(warning);
});

it.each([
  ['idd;name\n1;a\n', AS_HASHES, /no column "id". Its columns are "idd", "name". Did you mean idd/],
  ['id,name\n', AS_HASHES, /has no rows/],
  ['id,name\n1,"a\n2,b\n', AS_HASHES, /line 2: a quote opens here/],
  ['id,name\n1,"a\n2,"b"\n', AS_HASHES, /line 2: .*quote/],
  [CLEAN, { as: 'hash', key: 'user:{id' }, /--key "user:{id" is no template/],
  [CLEAN, { as: 'zset', key: 'z' }, /needs --score/],
  [CLEAN, null, /a table, with the columns "id", "name", "note".*--as hash --key 'row:{id}'/],
])('refuses %j as %j', async (content, dataset, message) => {
  await expect(load(content, AS_HASHES, { dataset: dataset ?? undefined })).rejects.toThrow(message);
});
