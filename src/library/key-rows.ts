/** Turns a scan, which pushes keys, into rows that the caller pulls. The scan waits while rows are unread. */
import { filtered } from '../analysis/filter.js';
import { type KeyRow, rowOf } from '../analysis/key-row.js';
import type { ScanSummary } from '../memory/scan-summary.js';
import { rowCaveats } from '../report/caveats.js';
import { expandSources, openSource } from '../sources/open.js';
import type { Source } from '../sources/source.js';
import { type KeyRowOptions, namesOf, type Sources, sourceOptionsOf } from './options.js';

/** Thrown into a scan whose reader has left, so that it releases its source. */
class Abandoned extends Error {}

/** Adds to `summaries` once the source has been read to its end. */
async function* batchesOf(
  source: Source,
  { filter, serialize }: KeyRowOptions,
  summaries: ScanSummary[],
): AsyncGenerator<KeyRow[]> {
  const rows: KeyRow[] = [];
  /** A cluster's nodes are scanned side by side, so several may be waiting. */
  const waiting: (() => void)[] = [];
  let wake = (): void => {};
  let isOver = false;
  let isAbandoned = false;
  const breathe = async (): Promise<void> => {
    if (rows.length > 0 && !isAbandoned) {
      await new Promise<void>((resume) => {
        waiting.push(resume);
        wake();
      });
    }
    if (isAbandoned) throw new Abandoned();
  };
  const scan = source.scan(
    filtered(filter, source, (record) => rows.push(rowOf(record))),
    { serialize, breathe },
  );
  const end = (): void => {
    isOver = true;
    wake();
  };
  const ended = scan.then(end, end);
  const resumeAll = (): void => {
    for (const resume of waiting.splice(0)) resume();
  };
  try {
    while (!isOver || rows.length > 0) {
      if (rows.length > 0) yield rows.splice(0);
      else {
        await new Promise<void>((resolve) => {
          wake = resolve;
          resumeAll();
        });
      }
    }
    summaries.push(await scan);
  } finally {
    isAbandoned = true;
    resumeAll();
    await ended;
  }
}

/** A row for each key, in bounded memory. Leaving the loop early closes the source. */
export async function* keyRows(sources: Sources, options: KeyRowOptions = {}): AsyncGenerator<KeyRow, void> {
  const { onWarning = (warning) => process.emitWarning(warning) } = options;
  const sourceOptions = sourceOptionsOf(options);
  const names = await expandSources(namesOf(sources), sourceOptions);
  const summaries: ScanSummary[] = [];
  for (const name of names) {
    const source = await openSource(name, sourceOptions);
    for await (const batch of batchesOf(source, options, summaries)) {
      for (const row of batch) yield names.length > 1 ? { ...row, source: source.name } : row;
    }
  }
  for (const warning of rowCaveats(summaries)) onWarning(warning);
}
