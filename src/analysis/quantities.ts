/** Sizes and durations as people type them. */
import { AnatomyError } from '../base/error.js';
import { DAY, HOUR, MINUTE, YEAR } from '../base/figures.js';
import { printable } from '../base/text.js';

/** As in redis.conf: `1k` is 1,000 bytes and `1kb` is 1,024. `1KiB`, as reports print it, is 1,024 too. */
const SIZE = /^(\d+(?:\.\d+)?|\.\d+)\s*(?:([kmgt])(i?b|i)?|b|bytes?)?$/i;
const SIZE_PREFIXES = 'kmgt';
const DIGIT_GROUPING = /(?<=\d)[,_](?=\d{3}(?!\d))/g;

const DURATION_PART = /(\d+(?:\.\d+)?)\s*([a-z]*)\s*/gy;
const DURATION_UNITS: readonly [RegExp, number][] = [
  [/^ms$/, 0.001],
  [/^(s|secs?|seconds?|)$/, 1],
  [/^(m|mins?|minutes?)$/, MINUTE],
  [/^(h|hrs?|hours?)$/, HOUR],
  [/^(d|days?)$/, DAY],
  [/^(w|weeks?)$/, 7 * DAY],
  [/^(y|years?)$/, YEAR],
];

/** Bytes. `place` says where the text came from, such as `--min-size`. */
export function parseSize(text: string, place: string): number {
  const match = SIZE.exec(text.trim().replace(DIGIT_GROUPING, ''));
  if (!match) throw new AnatomyError(`${place}: "${printable(text)}" is not a size. Write it as 512, 10kb or 1.5gb.`);
  const [, amount, prefix, binary] = match;
  const power = prefix ? SIZE_PREFIXES.indexOf(prefix.toLowerCase()) + 1 : 0;
  return Math.round(Number(amount) * (binary ? 1024 : 1000) ** power);
}

/** Seconds, from `90`, `15m` or `1h30m`. */
export function parseDuration(text: string, place: string): number {
  const plain = text.trim().toLowerCase();
  let seconds = 0;
  let read = 0;
  for (const [part, amount, unit] of plain.matchAll(DURATION_PART)) {
    const scale = DURATION_UNITS.find(([spelling]) => spelling.test(unit));
    if (!scale) break;
    seconds += Number(amount) * scale[1];
    read += part.length;
  }
  if (read === 0 || read < plain.length) {
    throw new AnatomyError(`${place}: "${printable(text)}" is not a duration. Write it as 90s, 15m, 12h or 7d.`);
  }
  return seconds;
}
