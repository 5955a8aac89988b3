/** What to say of a source that is no file, going by what its name looks like. */
import fs from 'node:fs';
import path from 'node:path';
import { AnatomyError } from '../base/error.js';
import { reading } from '../base/file-error.js';
import { closestName } from '../base/suggest.js';
import { printable } from '../base/text.js';
import { STDIN_PATH } from './input/file-stream.js';
import { isLiveUrl, withoutPassword } from './live/address.js';

const TYPO_EDITS = 2;
/** `NAME` stands for the name as it was typed. */
const ADVICE: readonly (readonly [RegExp, string])[] = [
  [/^(https?|ftp|s3|gs):\/\//i, 'Download it first, or pipe it in: … | redis-anatomy analyze -'],
  [/^[a-z+]{2,}:\//i, "A server's URL begins with redis:// or rediss://."],
  [/^(localhost|[\d.]{7,15})$|^[^/\\]+:\d{2,5}(\/\d+)?$/, 'For a server, write redis://NAME.'],
  [/^[\u2010-\u2015]/, 'A flag begins with two plain hyphens, which a word processor has made a dash.'],
  [/^~/, 'The shell did not expand the ~. Leave it outside the quotes.'],
  [/[*?]/, 'The shell did not expand the pattern. Name the folder, or choose keys with --match.'],
  [/^[\w-]+=/, 'Each setting needs a --set or --try of its own, or a comma before it in --try.'],
  [/^[kmgt]i?b$/i, 'A size has no space before its unit.'],
];

function similarFile(name: string): string | null {
  const folder = path.dirname(name);
  try {
    const others = fs.readdirSync(folder).filter((other) => other !== path.basename(name));
    const closest = closestName(path.basename(name), others, TYPO_EDITS);
    return closest === null ? null : path.join(folder, closest);
  } catch {
    return null;
  }
}

export function checkExists(name: string): void {
  if (name === STDIN_PATH || isLiveUrl(name) || reading(name, () => fs.statSync(name, { throwIfNoEntry: false })))
    return;
  if (name === '') throw new AnatomyError('The name of a source is empty. Is a shell variable unset?');
  const shown = printable(withoutPassword(name).replace(/^[^/\\@]*:[^/\\]*@/, ''));
  const similar = similarFile(name);
  const byForm = ADVICE.find(([form]) => form.test(name))?.[1].replace('NAME', () => shown) ?? '';
  const advice = similar ? `Did you mean ${printable(similar)}?` : byForm;
  throw new AnatomyError(`Cannot read ${shown}: there is no such file or folder. ${advice}`.trim());
}
