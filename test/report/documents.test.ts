import { stripVTControlCharacters } from 'node:util';
import stringWidth from 'string-width';
import { describe, expect, it } from 'vitest';
import { reportOf } from '../../src/analysis/merge.js';
import { analysisDocument } from '../../src/report/analysis.js';
import { bigKeysDocument } from '../../src/report/big-keys.js';
import { drawBar } from '../../src/report/document.js';
import { renderJson } from '../../src/report/json.js';
import { renderMarkdown } from '../../src/report/markdown.js';
import { renderTerminal } from '../../src/report/terminal.js';
import { shorten } from '../../src/report/text-width.js';
import { analyze, HOSTILE_NAMES, NOW, record, times } from '../support/records.js';

const ACTIVE_CHARACTERS = /[^\P{Cc}\n]|\p{Bidi_Control}|\p{Zl}/u;
const shop = [
  ...times(900, (n) => record(`session:${n}`, { allocated: 256, expiresAt: NOW + 600_000 })),
  ...times(100, (n) => record(`user:${n}:profile`, { type: 'hash', encoding: 'listpack', largestElement: 77, db: 3 })),
];
const hostile = analyze(
  HOSTILE_NAMES.map((name, n) => record(name, { allocated: 1000 + 8 * n, expiresAt: 2 ** 63, idleSeconds: n })),
  { patterns: HOSTILE_NAMES.slice(0, -2).map(String) },
);
const dump = (facts) => ({
  dump: { rdbVersion: 11, writtenBy: 'redis-7.2.6', bytes: 9, checksum: 'verified', provenSettings: [], ...facts },
});
const draw = (report, width = 200, layout = {}) =>
  renderTerminal(analysisDocument(report, layout), { width, colour: false });
/** As one line, so that a test does not depend on where lines break. */
const words = (report, layout = {}) => draw(report, 200, layout).replace(/\s+/g, ' ');

describe('the terminal report', () => {
  it('says where the memory goes on its first screen', () => {
    const screen = draw(analyze(shop), 80).split('\n').slice(0, 24).join('\n');
    expect(screen).toMatch(/^dump.rdb · redis-7.2 · jemalloc\n232 KiB in 1,000 keys/);
    expect(screen).toMatch(/session:\* +string +900 +256 B +all +225 KiB +96.9% +█{11}\n/);
    expect(screen).toMatch(/\(keyspace tables\) +1.00 KiB +0.4% +▏/);
    expect(screen).toMatch(/Headers and pointers .* 15.6 KiB/);
  });

  it.each([40, 60, 80, 120])('fits %i columns, wide characters and huge keys included', (width) => {
    const documents = [
      analysisDocument(hostile, { top: 20 }),
      analysisDocument(analyze(shop)),
      bigKeysDocument(hostile, 'length'),
    ];
    const lines = documents.flatMap((blocks) => renderTerminal(blocks, { width, colour: false }).split('\n'));
    expect(lines.filter((line) => stringWidth(line) > width)).toEqual([]);
  });

  it('starts every bar in the same column', () => {
    const lines = draw(hostile, 100, { top: 20 })
      .split('\n')
      .filter((line) => /[█-▏]/.test(line));
    expect(lines.join()).toContain('用户:缓存:😀');
    expect(new Set(lines.map((line) => stringWidth(line.replace(/[█-▏]+$/, '')))).size).toBe(1);
  });

  it('shows control codes in keys as text, and points out what cannot be seen', () => {
    const text = draw(hostile, 200, { top: 20 });
    expect(text).not.toMatch(ACTIVE_CHARACTERS);
    for (const shown of ['\\x1b[31mred', '(empty name)', '" padded "', '\\xff\\xfe', '>1,000 y'])
      expect(text).toContain(shown);
  });

  it('is the same in colour but for the colour', () => {
    const coloured = renderTerminal(analysisDocument(analyze(shop)), { width: 80, colour: true });
    expect(coloured).toContain('\x1b[36m█');
    expect(stripVTControlCharacters(coloured).replace(/ +$/gm, '')).toBe(draw(analyze(shop), 80));
  });

  it('adds the patterns past --top into one row', () => {
    const report = analyze(['a', 'b', 'c', 'd'].flatMap((prefix) => times(10, (n) => `${prefix}:${n}`)));
    expect(words(report, { top: 1 })).toContain('(other) string 30 64 B');
  });
});

describe('a section appears where there is something to say', () => {
  const proven = [{ name: 'set-max-intset-entries', value: '900', evidence: 'an intset has 900 members' }];
  const advice = [{ kind: 'k', pattern: 'a:*', keys: 1, saves: 2048, finding: 'Found.', action: 'Act.' }];
  it.each([
    ['db3 100 none', () => analyze(shop)],
    ['up to an hour 900', () => analyze(shop)],
    [
      'had a used_memory of 464 KiB when saving. The data explains 50.1%',
      () => analyze(shop, {}, dump({ usedMemory: 475_000 })),
    ],
    ['usually the replication backlog', () => analyze(shop, {}, dump({ usedMemory: 1e8 }))],
    ['less than these figures', () => analyze(shop, {}, dump({ usedMemory: 1000 }))],
    ['do not compare', () => analyze(shop, {}, dump({ usedMemory: 1e8, writtenBy: 'redis-6.2.1' }))],
    ['--set set-max-intset-entries=900', () => analyze(shop, {}, dump({ provenSettings: proven }))],
    ['Partial: cut at byte 9', () => analyze(shop, {}, { partial: 'cut at byte 9' })],
    ['Incomplete: The effect of EVAL', () => analyze(shop, {}, { incomplete: [{ command: 'EVAL', count: 1 }] })],
    ['not counted: 2 keys (128 B)', () => analyze([], {}, { expired: { keys: 2, allocated: 128 } })],
    ['Left out: 3 keys', () => analyze([], {}, { leftOut: [{ keys: 3, reason: 'no streams', example: '"s"' }] })],
    ['Only keys of type hash, with no TTL.', () => analyze(shop, { filter: { type: ['hash'], ttl: 'none' } })],
    ['~64 B', () => analyze([record('z', { exact: false })])],
    ['hyperloglog', () => analyze([record('h', { subtype: 'hyperloglog' })])],
    ['Hottest keys', () => analyze([record('h', { frequency: 9 })])],
    ['Longest unused keys', () => hostile],
    ['Save 2.00 KiB in a:*. Found. Act.', () => ({ ...analyze(shop), advice })],
    [
      ' b/dump.rdb redis-7.2 1 ',
      () => reportOf(['a', 'b'].map((host) => analyze(['k'], {}, { name: `/dumps/${host}/dump.rdb` }))),
    ],
  ])('%s', (phrase, report) => {
    expect(words(report())).toContain(phrase);
    expect(words(analyze(['plain']))).not.toContain(phrase);
  });
});

it('keeps hostile keys inside their Markdown cells', () => {
  const text = renderMarkdown(analysisDocument(hostile, { top: 20 }));
  expect(text).not.toMatch(ACTIVE_CHARACTERS);
  expect(text.length).toBeLessThan(20_000);
  for (const cell of ['`a\\|b`', '`` `tick` ``', '`<script>alert(1)</script>`']) expect(text).toContain(`| ${cell} |`);
  for (const table of text.split('\n\n').filter((part) => part.startsWith('|'))) {
    expect(
      new Set(
        table
          .trim()
          .split('\n')
          .map((line) => line.replace(/\\./g, '').split('|').length),
      ).size,
    ).toBe(1);
  }
});

it('writes JSON that reads back the same, with nothing for a terminal to act on', () => {
  const text = renderJson(hostile);
  expect(JSON.parse(text)).toEqual(hostile);
  expect(text).not.toMatch(ACTIVE_CHARACTERS);
});

it('shortens in the middle, by columns', () => {
  expect(shorten('user:1234567890:profile', 13)).toBe('user:123…file');
  expect(shorten('用户用户用户用户', 8)).toBe('用户…户');
});

it('leaves a mark for any share above zero', () => {
  expect([0, 1e-9, 0.5, 7].map((share) => drawBar(share, 3))).toEqual(['', '▏', '█▌', '███']);
});
