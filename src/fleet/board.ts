/** A list of jobs that threads take from in turn. What they share is kept in memory that all of them see. */
import { AnatomyError } from '../base/error.js';
import type { Progress, ScanOptions } from '../sources/source.js';
import { type Job, type JobResult, runJob } from './job.js';

export interface BoardData {
  readonly jobs: readonly Job[];
  /** The first job that has failed, then a cell for each job. */
  readonly cells: Int32Array;
}

/** An error loses its class on the way between threads, so it says whose fault it is. */
export type Outcome = { at: number; result: JobResult } | { at: number; error: unknown; isInputFault: boolean };

const FIRST_FAILED = 0;
const FIRST_JOB = 1;
/** A job's cell says that it is free, or else how far it has come. */
const FREE = 0;
const STARTED = 1;
const DONE = 1_000_000;

/** Ends a job whose result is of no use any more. */
class Abandoned extends Error {}

export function boardFor(jobs: readonly Job[]): BoardData {
  const cells = new Int32Array(new SharedArrayBuffer((FIRST_JOB + jobs.length) * Int32Array.BYTES_PER_ELEMENT));
  cells[FIRST_FAILED] = jobs.length;
  return { jobs, cells };
}

export function progressOf({ jobs, cells }: BoardData): Progress {
  let done = 0;
  let total = 0;
  for (const [at, { size }] of jobs.entries()) {
    done += ((size ?? 0) * cells[FIRST_JOB + at]) / DONE;
    total += size ?? 0;
  }
  return { unit: 'bytes', done, total };
}

function noteFailure(cells: Int32Array, at: number): void {
  for (let first = Atomics.load(cells, FIRST_FAILED); at < first; first = Atomics.load(cells, FIRST_FAILED)) {
    Atomics.compareExchange(cells, FIRST_FAILED, first, at);
  }
}

/**
 * Runs every free job that `accepts`. After a failure the jobs before it still finish, so that the error which is
 * reported never depends on which thread was faster.
 */
export async function work(
  board: BoardData,
  accepts: (job: Job) => boolean,
  deliver: (outcome: Outcome) => void,
  breathe?: ScanOptions['breathe'],
): Promise<void> {
  const { jobs, cells } = board;
  for (let at = 0; at < Atomics.load(cells, FIRST_FAILED); at++) {
    const job = jobs[at];
    if (!accepts(job) || Atomics.compareExchange(cells, FIRST_JOB + at, FREE, STARTED) !== FREE) continue;
    try {
      const result = await runJob(job, async (progress) => {
        if (at > Atomics.load(cells, FIRST_FAILED)) throw new Abandoned();
        const share = progress.total ? Math.min(1, progress.done / progress.total) : 0;
        cells[FIRST_JOB + at] = Math.max(STARTED, share * DONE);
        await breathe?.(job.size === null ? progress : progressOf(board));
      });
      cells[FIRST_JOB + at] = DONE;
      deliver({ at, result });
    } catch (error) {
      noteFailure(cells, at);
      deliver({ at, error, isInputFault: error instanceof AnatomyError });
    }
  }
}
