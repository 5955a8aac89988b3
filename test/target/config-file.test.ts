import { expect, it } from 'vitest';
import { readConfigFile } from '../../src/target/config-file.js';
import { SAVED_FORMS, scratchFiles } from '../support/files.js';

const write = scratchFiles();
const CONFIG = `# Réglages
requirepass "it's secret"
Hash-Max-Ziplist-Entries 1024  # raised
maxmemory "2gb"
some-fork-setting yes
`;
const SETTINGS = [
  ['hash-max-ziplist-entries', '1024'],
  ['maxmemory', '2gb'],
];

it('keeps the settings that bear on memory', () => {
  expect(readConfigFile(write(CONFIG))).toEqual(SETTINGS);
});

it.each(Object.entries(SAVED_FORMS))('reads a file with %s', (_, save) => {
  expect(readConfigFile(write(save(CONFIG)))).toEqual(SETTINGS);
});

it.each([
  'hash-max-ziplist-entries\n1024\nlogfile\n\nmaxmemory\n2gb\n',
  '1) "hash-max-ziplist-entries"\n2) "1024"\n3) "maxmemory"\n4) "2gb"\n',
])('reads the output of CONFIG GET, form %#', (text) => {
  expect(readConfigFile(write(text))).toEqual(SETTINGS);
});

it('follows includes in place, with wildcards in the order of their names', () => {
  write('maxmemory 3\n', 'etc/conf.d/b.conf');
  write('maxmemory 2\n', 'etc/conf.d/a.conf');
  const file = write('maxmemory 1\ninclude conf.d/*.conf\nmaxmemory 4\n', 'etc/redis.conf');
  expect(readConfigFile(file).map(([, value]) => value)).toEqual(['1', '2', '3', '4']);
});

it('refuses includes that loop or go too deep', () => {
  expect(() => readConfigFile(write('include loop.conf\n', 'loop.conf'))).toThrow('includes itself');
  const files = Array.from({ length: 20 }, (_, at) => write(`include deep-${at + 1}\n`, `deep-${at}`));
  expect(() => readConfigFile(files[0])).toThrow('nested over 16 deep');
});

it.each([
  ['port 1\nhash-max-listpack-entires 5\n', /line 2: unknown setting .* Did you mean hash-max-listpack-entries/],
  ['maxmemory 2 GB\n', /line 1: .* not of the form "maxmemory VALUE"/],
  ['maxmemory=2gb\n', /not of the form/],
  ['maxmemory 1.5gb\n', /cannot be "1.5gb"/],
  ['maxmemory "1gb\n', /unbalanced/],
  ['include absent.conf\n', /line 1: Cannot read .*absent.conf/],
  ['{"name": "package"}\n', /is not a redis.conf/],
])('refuses %j', (text, message) => {
  expect(() => readConfigFile(write(text))).toThrow(message);
});
