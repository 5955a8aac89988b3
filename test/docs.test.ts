/**
 * Runs each `console` block of the manual that starts with `$ redis-anatomy`, and compares the output. A line of just
 * `…` stands for any lines. UPDATE_DOCS=1 rewrites the blocks that differ, and keeps their cuts.
 */
import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { splitWords } from '../src/base/split-words.js';
import { ROOT, run } from './support/cli.js';

const GAP = '…';
const BLOCK = /^```console\n\$ redis-anatomy (.*)\n((?:.*\n)*?)```$/gm;
const PAGES = ['README.md', ...fs.readdirSync(`${ROOT}docs`).map((name) => `docs/${name}`)].filter(
  (page) => page.endsWith('.md') && fs.existsSync(ROOT + page),
);

const linesOf = (text) => (text === '' ? [] : text.replace(/\n$/, '').split('\n'));

/** The runs of lines between gaps. The first or the last is empty if a gap comes first or last. */
function runsOf(shown) {
  const runs = [[]];
  for (const line of shown) line === GAP ? runs.push([]) : runs.at(-1).push(line);
  return runs;
}

/** `output` with the cuts of `shown`: each run is taken from where most of its lines are found. */
function cutLike(shown, output) {
  const runs = runsOf(shown);
  if (runs.length === 1) return output;
  let from = 0;
  const taken = runs.map((lines, at) => {
    const last = Math.max(from, output.length - lines.length);
    const agreement = (start) => lines.filter((line, row) => output[start + row] === line).length;
    let start = at === runs.length - 1 ? last : from;
    for (let other = start; at > 0 && other <= last; other++) if (agreement(other) > agreement(start)) start = other;
    from = start + lines.length;
    return output.slice(start, from);
  });
  return taken.flatMap((lines, at) => (at === 0 ? lines : [GAP, ...lines]));
}

it('takes a gap for any lines, and nothing else', () => {
  const output = ['a', 'b', 'c', 'd'];
  for (const shown of ['a…d', '…bc…', 'abcd…', 'a…c…']) expect(cutLike([...shown], output).join('')).toBe(shown);
  for (const shown of ['b…', '…c', '…c…b…', '…bd…', 'abc'])
    expect(cutLike([...shown], output).join('')).not.toBe(shown);
});

const blocks = PAGES.flatMap((page) =>
  [...fs.readFileSync(ROOT + page, 'utf8').matchAll(BLOCK)].map(([whole, command, shown]) => ({
    page,
    whole,
    command,
    shown,
  })),
);

describe('the manual', () => {
  it('shows commands', () => expect(blocks.length).toBeGreaterThan(10));

  it.each(blocks)('$page: $command', { timeout: 60_000 }, async ({ page, whole, command, shown }) => {
    const words = splitWords(Buffer.from(command).toString('latin1')).map((word) =>
      Buffer.from(word, 'latin1').toString(),
    );
    const { stdout, stderr } = await run(words, { env: { COLUMNS: '100' } });
    const actual = cutLike(linesOf(shown), linesOf(stdout || stderr));
    if (process.env.UPDATE_DOCS) {
      const updated = ['```console', `$ redis-anatomy ${command}`, ...actual, '```'].join('\n');
      fs.writeFileSync(
        ROOT + page,
        fs.readFileSync(ROOT + page, 'utf8').replace(whole, () => updated),
      );
    } else expect(actual.join('\n')).toBe(linesOf(shown).join('\n'));
  });
});
