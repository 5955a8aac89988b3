import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { ROOT } from './support/cli.js';

const MODEL = ['encodings', 'target', 'memory'];
const READERS = [...MODEL, 'rdb', 'engine', 'sources'];
const RECORD_TYPES = ['memory/key-record', 'memory/scan-summary', 'memory/live-facts'];

/** The table of docs/architecture.md: the folders or files that each folder may import, besides `base`. */
const MAY_IMPORT = {
  base: [],
  encodings: [],
  target: [],
  memory: ['encodings', 'target'],
  rdb: MODEL,
  engine: [...MODEL, 'rdb'],
  sources: [...MODEL, 'rdb', 'engine'],
  serve: READERS,
  analysis: MODEL,
  inspect: [...READERS, 'analysis/key-row'],
  report: ['analysis', 'inspect/inspection', ...RECORD_TYPES],
  fleet: [...READERS, 'analysis'],
  library: [...READERS, 'analysis', 'report', 'fleet'],
  'index.ts': ['analysis', 'library'],
  cli: [...READERS, 'serve', 'analysis', 'inspect', 'report', 'fleet'],
};

const FILES = fs
  .readdirSync(`${ROOT}src`, { recursive: true })
  .filter((name) => name.endsWith('.ts'))
  .map((name) => ({ name: name.replaceAll(path.sep, '/'), text: fs.readFileSync(`${ROOT}src/${name}`, 'utf8') }));

const folderOf = (name) => name.split('/')[0];

function forbiddenImports({ name, text }) {
  const allowed = ['base', folderOf(name), ...(MAY_IMPORT[folderOf(name)] ?? [])];
  return [...text.matchAll(/\b(?:from |import ?\(?)['`](\.[^'`]+)\.js['`]/g)]
    .map(([, relative]) => path.posix.join(path.posix.dirname(name), relative))
    .filter((imported) => !allowed.includes(imported) && !allowed.includes(folderOf(imported)))
    .map((imported) => `${name} imports ${imported}`);
}

describe('imports', () => {
  it('have a rule for every folder', () => {
    expect(new Set(FILES.map(({ name }) => folderOf(name)))).toEqual(new Set(Object.keys(MAY_IMPORT)));
  });

  it('follow the table', () => expect(FILES.flatMap(forbiddenImports)).toEqual([]));

  it.each([
    "import type { A } from '../../cli/a.js';",
    "export {\n  a,\n} from '../../engine/a.js';",
    "await import('../../sources/a.js');",
    "import '../../rdb/a.js';",
  ])('would not allow %j in a report', (text) => {
    expect(forbiddenImports({ name: 'report/html/page.ts', text })).toHaveLength(1);
  });
});

/**
 * Code asks a profile for a named trait, or `offers` for the syntax of a command. The version of a file format, such
 * as a dump's or a saved report's, is a fact of that file, and is compared with a named constant.
 */
const VERSION_TESTS = [
  /(?:version|release|major|minor)\w*\)? (?:[<>]=?|[!=]==) (?:\d+\.\d|[2-9]|\d\d|['"`]\d)/i,
  /(?:(?:[<>]=?|[!=]==|case) |\.(?:startsWith|includes|has)\()['"`](?:redis|valkey)-\d/,
  /profile\.name(?: [<>]|\.(?:startsWith|endsWith|includes|match|localeCompare)\()|\.test\([\w.]*profile\.name/,
  /\.lineage\b|PROFILES\.(?:indexOf|findIndex)/,
];
const comparesVersions = (line) => !/^\s*(\/\/|\/?\*)/.test(line) && VERSION_TESTS.some((each) => each.test(line));

describe('server versions', () => {
  it('are compared in target/ alone', () => {
    const lines = FILES.filter(({ name }) => folderOf(name) !== 'target').flatMap(({ name, text }) =>
      text.split('\n').flatMap((line, index) => (comparesVersions(line) ? `${name}:${index + 1}: ${line.trim()}` : [])),
    );
    expect(lines).toEqual([]);
  });

  it('decide no layout through `offers`', () => {
    const inModel = FILES.filter(({ name }) => ['encodings', 'memory', 'rdb', 'analysis'].includes(folderOf(name)));
    expect(inModel.filter(({ text }) => /\boffers\(/.test(text)).map(({ name }) => name)).toEqual([]);
  });

  it.each([
    'if (version >= 7.2) {',
    'return profile.rdbVersion < 10;',
    "const isOld = profile.name === 'redis-3.0';",
    "if (target.profile.name.startsWith('valkey')) {",
    'profile.lineage.has(name)',
  ])('would be found in %j', (line) => expect(comparesVersions(line)).toBe(true));
});
