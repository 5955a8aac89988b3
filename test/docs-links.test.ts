import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { PROFILES } from '../src/target/profiles/index.js';
import { ROOT } from './support/cli.js';

const DOCS = fs.readdirSync(`${ROOT}docs`).flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : []));

const proseOf = (page) => fs.readFileSync(ROOT + page, 'utf8').replace(/^ *```.*?^ *```$/gms, '');

/** As GitHub makes them from headings. */
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.*)$/gm)].map(([, title]) =>
    title
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

function leadsNowhere(page, link) {
  const [file, anchor] = link.split('#');
  const target = file === '' ? page : path.posix.join(path.posix.dirname(page), file);
  return !fs.existsSync(ROOT + target) || (anchor !== undefined && !anchorsOf(target).includes(anchor));
}

describe('the manual', () => {
  it.each(['README.md', ...DOCS])('has no dead link in %s', (page) => {
    const links = [...proseOf(page).matchAll(/\]\((?!https?:)([^)]+)\)/g)].map(([, link]) => link);
    expect(links.filter((link) => leadsNowhere(page, link))).toEqual([]);
  });

  it('would find a link to a missing page or heading', () => {
    const links = ['docs/missing.md', 'docs/commands.md#missing', '#missing', 'docs/commands.md#filters'];
    expect(links.map((link) => leadsNowhere('README.md', link))).toEqual([true, true, true, false]);
  });

  it('lists every page in the README', () => {
    expect(DOCS.filter((page) => !proseOf('README.md').includes(`](${page}) |`))).toEqual([]);
  });

  it('states what each profile writes and was verified against', () => {
    const rows = [...proseOf('docs/server-versions.md').matchAll(/^\| `([\w.-]+)` \| (\d+) \|.*\| ([^|]+) \|$/gm)];
    expect(rows.map((row) => row.slice(1))).toEqual(
      PROFILES.map(({ name, rdbVersion, verifiedAgainst }) => [name, String(rdbVersion), verifiedAgainst]),
    );
  });
});
