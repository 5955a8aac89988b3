import fs from 'node:fs';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { expandSources, openSource, openSourceOrReport } from '../../src/sources/open.js';
import { fixture, runRows } from '../support/cli.js';
import { scratchFiles, utf16 } from '../support/files.js';

const write = scratchFiles();
const DUMP = fs.readFileSync(fixture('dumps/shop.rdb'));
const hex = (bytes) => Buffer.from(bytes.padEnd(64, '0'), 'hex');

async function keysOf(name, options = {}) {
  const keys = [];
  await (await openSource(name, options)).scan((record) => keys.push(record.key().toString('latin1')));
  return keys;
}

describe('a dump', () => {
  it('is told by its content, with or without gzip', async () => {
    const keys = await keysOf(fixture('dumps/shop.rdb'));
    expect(keys.length).toBeGreaterThan(100);
    expect(await keysOf(write(DUMP, 'named.csv'))).toEqual(keys);
    expect(await keysOf(write(gzipSync(DUMP)))).toEqual(keys);
    expect(await keysOf(write(gzipSync(gzipSync(DUMP))))).toEqual(keys);
  });

  it('is read from a pipe', async () => {
    expect(await runRows(['-'], { input: gzipSync(DUMP) })).toEqual(await runRows([fixture('dumps/shop.rdb')]));
  });

  it('is split into shares that add up', async () => {
    const shares = await Promise.all([0, 1].map((share) => keysOf(write(DUMP), { share })));
    expect(shares.flat().sort()).toEqual((await keysOf(write(DUMP))).sort());
  });

  it.each([5000, 4])('is refused when its gzip lacks the last %i bytes', async (lost) => {
    await expect(keysOf(write(gzipSync(DUMP).subarray(0, -lost)))).rejects.toThrow('its gzip data is cut off');
  });
});

it.each([
  ['', /is empty/],
  [gzipSync(''), /is empty/],
  [hex('504b0304'), /a zip archive.*unzip -p/],
  [Buffer.concat([hex('504b0304'), Buffer.from('xl/workbook.xml')]), /a spreadsheet workbook/],
  [gzipSync(`${'dump.rdb'.padEnd(257, '\0')}ustar\0`), /a tar archive/],
  [hex('28b52ffd'), /zstd -dc/],
  [hex('04224d18'), /lz4 -dc/],
  [Buffer.alloc(4096), /zero bytes/],
  ['<!DOCTYPE html>\n<title>403</title>', /an HTML page/],
  ['<?xml version="1.0"?><Error><Code>AccessDenied', /an XML document/],
  ['version https://git-lfs.github.com/spec/v1\n', /git lfs pull/],
  [DUMP.toString('base64'), /base64 -d/],
  [utf16(DUMP.toString('latin1', 0, 9)), /PowerShell/],
  ['#!/bin/sh\nredis-cli set a 1\n', /a shell script/],
  ['# Cache\nport 6379\nsave 900 1\nmaxmemory 1gb\n', /a redis.conf.*--config/],
  [DUMP.subarray(100), /have lost its start/],
  ['Dear team\nthe file is attached\n', /is not a dump, commands or a dataset/],
])('names foreign file %#', async (content, message) => {
  await expect(keysOf(write(content))).rejects.toThrow(message);
});

it.each([
  ['absent.rdb', /Cannot read absent.rdb: there is no such file/],
  ['localhost:6379', /write redis:\/\/localhost:6379/],
  ['https://example.com/dump.rdb', /pipe it in/],
])('explains the name %s', async (name, message) => {
  await expect(openSource(name)).rejects.toThrow(message);
});

it('gives a saved report only to a command that takes one', async () => {
  const text = '{"schemaVersion": 1}';
  expect(await openSourceOrReport(write(utf16(text)))).toMatchObject({ savedReport: text });
  await expect(openSource(write(text))).rejects.toThrow('is a saved report');
});

describe('a folder', () => {
  it('stands for its dumps, in natural order, without notes and leftovers', async () => {
    const dumps = ['shard-2.rdb', 'shard-10.rdb', 'west/dump'].map((name) => write(DUMP, `fleet/${name}`));
    write('SET a 1\n', 'fleet/notes.txt');
    write(DUMP, 'fleet/temp-77.rdb');
    expect(await expandSources([path.dirname(dumps[0])])).toEqual(dumps);
  });

  it('does not pass over a dump that is unreadable', async () => {
    const dumps = [write(DUMP, 'broken/a.rdb'), write('', 'broken/b.rdb')];
    expect(await expandSources([path.dirname(dumps[0])])).toEqual(dumps);
  });

  it('is refused when it holds no source', async () => {
    await expect(expandSources([path.dirname(write('Dear team', 'bare/notes'))])).rejects.toThrow('holds no dump');
  });
});
