import fs from 'node:fs';
import { expect, it } from 'vitest';
import { parseManifest } from '../../src/sources/commands/manifest.js';
import { openSource } from '../../src/sources/open.js';
import { readConfigFile } from '../../src/target/config-file.js';
import { resolveTarget } from '../../src/target/resolve.js';
import { fixture } from '../support/cli.js';
import { resp, scratchFiles, utf16 } from '../support/files.js';
import { FUZZ_TIMEOUT, fuzz } from '../support/mutate.js';

const write = scratchFiles();
const SCRIPT = fs.readFileSync(fixture('scripts/seed.redis'), 'utf8');
const TABLE = fs.readFileSync(fixture('datasets/users.csv'), 'utf8').split('\n').slice(0, 8).join('\n');
const ROW = '{"id":1,"name":"Zoë \\u00e9","points":-1.5e3,"tags":["a",null,true],"at":{"city":"Pune"}}';
const DATASET = { as: 'zset', key: 'z:{id}', score: 'points', ttlSeconds: 5 };

const scanWith = (options) => async (bytes) => (await openSource(write(bytes, 'input'), options)).scan(() => {});
const readSettings = (bytes) => resolveTarget({ config: Object.fromEntries(readConfigFile(write(bytes, 'conf'))) });

const FORMATS = {
  RESP: {
    samples: [`#TS:1700000000\r\n${resp('SELECT 1', 'SET a 1 EX 5', 'MULTI', 'HSET h a 1', 'RPUSH l a b', 'EXEC')}`],
    words: ['\r\n', '*', '$', '#TS:', '*0\r\n'],
    read: scanWith({}),
  },
  scripts: { samples: [SCRIPT, utf16(SCRIPT)], words: ['"', "'", '\\x', '\n', '> '], read: scanWith({ strict: true }) },
  'MONITOR logs': {
    samples: ['1700000000.1 [0 a:1] "BLPOP" "l" "5"\n1700000001.2 [0 lua] "RPUSH" "l" "\\xff"\n'],
    words: ['"', '[', ']', '\n'],
    read: scanWith({}),
  },
  tables: { samples: [TABLE, utf16(TABLE)], words: ['"', ';', '\r', 'sep=;\n'], read: scanWith({ dataset: DATASET }) },
  JSON: {
    samples: [`${ROW}\n${ROW}\n`, `{"rows":[${ROW},${ROW}]}`],
    words: [...'[]{}",:', '\\ud800', 'null'],
    read: scanWith({ dataset: DATASET }),
  },
  'redis.conf': {
    samples: ['# A\nmaxmemory "2gb"\nhash-max-ziplist-value 64\nsave 900 1\ninclude none-*.conf\ndatabases 16\n'],
    words: ['"', "'", '\n', '\\x00', 'include conf\n', 'kb'],
    read: readSettings,
  },
  manifests: {
    samples: ['file a.base.rdb seq 1 type b\nfile "a 1.aof" seq 1 type i\nfile a2.aof seq 2 type i\n'],
    words: ['"', '\n', '../', ' type h'],
    read: (bytes) => parseManifest(bytes.toString(), 'manifest'),
  },
};

it.each(Object.entries(FORMATS))(
  'mutations of %s end in a result or a clear error',
  async (_, { samples, read, words }) => {
    const { accepted, refused } = await fuzz(samples, read, { words, runs: 200 });
    expect(accepted).toBeGreaterThan(0);
    expect(refused).toBeGreaterThan(0);
  },
  FUZZ_TIMEOUT,
);
