import { describe, expect, it } from 'vitest';
import { rowOf } from '../src/analysis/key-row.js';
import { openSource } from '../src/sources/open.js';
import { caseNames, distance, identity, readCase } from './support/recordings.js';

/** Three runs of a server do not show all that chance can do, so this many estimates may miss. */
const UNLUCKY_ESTIMATES = 2;
const nearEnough = (figure, recorded) => distance(figure, recorded) <= 128 + 0.02 * figure;

/** Where the keyspace points straight at its keys, deleting one may also free a link of the table. */
function freedLinks({ keyspaceEntry, table }) {
  if (keyspaceEntry !== 'kvobj') return [0];
  return table === 'buckets' ? [0, 64, 128] : [0, 16, 32];
}

function sizesAgree(row, real, profile) {
  const { memoryUsage = null, allocated = row.allocated } = real;
  if (memoryUsage === null && row.memoryUsage !== null) return false;
  const agrees = row.exact ? (figure, recorded) => distance(figure, recorded) === 0 : nearEnough;
  if (memoryUsage !== null && !agrees(row.memoryUsage, memoryUsage)) return false;
  return freedLinks(profile).some((link) => agrees(row.allocated + link, allocated));
}

describe('what real servers answered', () => {
  it.each(caseNames())('%s', async (name) => {
    const { file, target, usedMemory, keys } = readCase(name);
    const source = await openSource(file, { target });
    const rows = new Map();
    const keep = (record) => rows.set(identity(rowOf(record)), rowOf(record));
    const { keyspaceTables } = await source.scan(keep, { serialize: true });

    expect([...rows.keys()].sort()).toEqual(keys.map(identity).sort());
    const pairs = keys.map((real) => ({ real, row: rows.get(identity(real)) }));
    const facts = ({ type, encoding, length }, expires) => [type, encoding, length, expires].join();
    expect(pairs.filter(({ real, row }) => facts(row, row.expiresAt !== null) !== facts(real, real.expires))).toEqual(
      [],
    );

    const missed = pairs.filter(({ real, row }) => !sizesAgree(row, real, source.target.profile));
    expect(missed.filter(({ row }) => row.exact)).toEqual([]);
    expect(missed.slice(UNLUCKY_ESTIMATES)).toEqual([]);

    expect(pairs.filter(({ real, row }) => real.dumpSha1 && !row.dumpSha1.startsWith(real.dumpSha1))).toEqual([]);
    const lzfSlack = (length) => (length > 20 ? 2 + 0.02 * length : 0);
    const isOff = ({ real, row }) =>
      distance(row.serializedLength, real.serializedLength) > lzfSlack(row.serializedLength);
    expect(pairs.filter(isOff)).toEqual([]);

    const total = pairs.reduce((sum, { row }) => sum + row.allocated, keyspaceTables);
    expect(distance(total, usedMemory)).toBeLessThanOrEqual(16384 + 0.005 * total);
  });
});
