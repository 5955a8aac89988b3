/** A progress bar on standard error, with the rate and the time left. Only a terminal gets one. */

import { formatBytes, formatCount, formatDuration } from '../base/figures.js';
import { drawBar } from '../report/document.js';
import type { Progress } from '../sources/source.js';

/** Work that ends sooner than this never shows a bar. */
const QUIET_MS = 300;
const REDRAW_MS = 100;
const BAR_WIDTH = 24;
const CLEAR_LINE = '\r\x1b[K';

export function progressLine({ unit, done, total }: Progress, seconds: number, width: number): string {
  const amount = (count: number): string => (unit === 'bytes' ? formatBytes(count) : `${formatCount(count)} keys`);
  const rate = `${amount(done / seconds)}/s`;
  if (!total || done === 0) return `${amount(done)}  ${rate}`.slice(0, width);
  const share = Math.min(1, done / total);
  const left = formatDuration(Math.ceil((seconds * (1 - share)) / share));
  const figures = `${String(Math.floor(share * 100)).padStart(3)}%  ${rate}  ${left} left`;
  if (figures.length + BAR_WIDTH + 1 > width) return figures.slice(0, width);
  return `${drawBar(share, BAR_WIDTH).padEnd(BAR_WIDTH, '·')} ${figures}`;
}

/** Runs `work` with a function to pass as a scan's `breathe`, and takes the bar away afterwards. */
export async function withProgress<T>(
  work: (breathe: (progress: Progress) => Promise<void>) => Promise<T>,
  wanted = true,
): Promise<T> {
  const { stderr } = process;
  const visible = wanted && stderr.isTTY && process.env.TERM !== 'dumb';
  const started = performance.now();
  let due = started + QUIET_MS;
  let drawn = false;
  try {
    return await work(async (progress) => {
      const now = performance.now();
      if (now < due) return;
      due = now + REDRAW_MS;
      if (visible) {
        stderr.write(CLEAR_LINE + progressLine(progress, (now - started) / 1000, (stderr.columns || Infinity) - 1));
        drawn = true;
      }
      // A signal is only delivered between turns of the event loop.
      await new Promise(setImmediate);
    });
  } finally {
    if (drawn) stderr.write(CLEAR_LINE);
  }
}
