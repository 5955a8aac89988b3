import { expect, it } from 'vitest';
import { SAVED_FORMS, scratchFiles } from '../support/files.js';
import { replayed } from '../support/replayed.js';

const write = scratchFiles();
const AS_STRINGS = { as: 'string', key: '{id}' };
const load = (content, dataset = AS_STRINGS, options = {}) => replayed(write(content), { dataset, ...options });

const FIRST = '{"id":9007199254740993,"7":"Zoë","price":1.50,"tags":[{"id":5}],"gone":null,"ok":true}';
const SECOND = '{"id":"b","address":{"city":"Pune"}}';
const LINES = `${FIRST}\n${SECOND}\n`;
const KEYS = { '9007199254740993': FIRST, b: SECOND };

it.each([
  ['one a line', LINES],
  ...Object.entries(SAVED_FORMS).map(([form, save]) => [`with ${form}`, save(LINES)]),
  ['in an array', `[${FIRST},${SECOND}]`],
  ['with spaces', `[\n${FIRST},\n${SECOND}\n]`.replace(/[:,{]/g, '$& \n')],
  ['with a comma after the last', `[${FIRST},${SECOND},]`],
  ['with escapes', LINES.replace('ë', '\\u00eb')],
  ['inside an answer', `{"id":"export","links":[{"to":1}],"data":{"users":[${FIRST},${SECOND}]},"more":[1]}`],
  ['in pages', `{"users":[${FIRST}]}\n{"users":[${SECOND}]}`],
  ['as the members of an object', `{"x":${FIRST},"y":${SECOND}}`],
])('reads rows %s, and keeps their spelling and order', async (_, content) => {
  expect((await load(content)).keys).toEqual(KEYS);
});

it('stores nested values in a hash as JSON, and leaves nulls out', async () => {
  const { keys } = await load(LINES, { as: 'hash', key: '{#}' });
  expect(keys[1].join(' ')).toBe('id 9007199254740993 7 Zoë price 1.50 tags [{"id":5}] ok true');
});

it('follows paths, and names a row that lacks one', async () => {
  const { keys, warnings } = await load(LINES, { as: 'set', key: 'in:{address.city}', value: 'id' });
  expect(keys).toEqual({ 'in:Pune': ['b'] });
  expect(warnings[0]).toMatch(/line 1: .*it has no "address.city"/);
  expect(warnings[1]).toContain('1 of 2 rows was rejected');
});

it.each([
  ['["a", 1]', { as: 'list', key: 'l' }, { l: ['a', '1'] }],
  ['[["a", 1], ["b", 2]]', { as: 'string', key: '{1}', value: '2' }, { a: '1', b: '2' }],
  ['{"a": "x", "b": "y"}', { as: 'string', key: '{#}', value: 'value' }, { a: 'x', b: 'y' }],
  ['{"id": 1, "tags": ["x"]}', AS_STRINGS, { 1: '{"id":1,"tags":["x"]}' }],
])('reads %s', async (content, dataset, keys) => {
  expect((await load(content, dataset)).keys).toEqual(keys);
});

it('streams an array that is longer than the sample that finds it', async () => {
  const rows = Array.from({ length: 40_000 }, (_, id) => `{"id":${id},"name":"ééééééé"}`);
  const { keys, warnings } = await load(`{"rows":[${rows.join(',\n')},\n{}]}`, { as: 'list', key: 'l', value: 'id' });
  expect(keys.l).toEqual(rows.map((_, id) => String(id)));
  expect(warnings[1]).toContain('line 40001');
});

it.each([
  ['{"id":1}\n{"id":NaN}\n', /line 2: .*no NaN/],
  ["{'id': 1}\n", /line 1: .*double quotes/],
  ['// today\n{"id":1}\n', /line 1: .*no comments/],
  ['[{"id":1}\n{"id":2}]', /line 2: .*a comma or a closing bracket/],
  ['[{"id":1},\n{"id":2', /line 2: .*cut off/],
  ['['.repeat(300), /nested over 256 deep/],
  ['[]', /no rows/],
  ['[{"ID2":1}]', /no column "id". Its columns are "ID2"/],
])('refuses bad file %#', async (content, message) => {
  await expect(load(content)).rejects.toThrow(message);
});

it('keeps the rows before the damage under --partial', async () => {
  const { keys, replay } = await load('{"id":1}\n{"id":', AS_STRINGS, { partial: true });
  expect(keys).toEqual({ 1: '{"id":1}' });
  expect(replay.partial).toMatch(/cut off/);
});
