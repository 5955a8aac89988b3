/** Runs jobs on this thread and on workers beside it. */
import { Worker } from 'node:worker_threads';
import { AnatomyError } from '../base/error.js';
import type { ScanOptions } from '../sources/source.js';
import { boardFor, type Outcome, progressOf, work } from './board.js';
import type { Job, JobResult } from './job.js';

const WAITING_BREATH_MS = 100;
/** A scan makes little garbage, and V8's default would let that little fill 48 MB on each thread. */
const YOUNG_GENERATION_MB = 6;

function explain(error: unknown): unknown {
  if ((error as NodeJS.ErrnoException).code !== 'ERR_WORKER_OUT_OF_MEMORY') return error;
  return new AnatomyError('A thread ran out of memory. Try --threads 1.');
}

/** The results in the order of the jobs, or the error of the first job that failed. */
export async function runJobs(
  jobs: readonly Job[],
  threads: number,
  breathe?: ScanOptions['breathe'],
): Promise<JobResult[]> {
  const board = boardFor(jobs);
  const outcomes: (Outcome | undefined)[] = jobs.map(() => undefined);
  let crash: unknown;
  let wake = (): void => {};
  const deliver = (outcome: Outcome): void => {
    outcomes[outcome.at] = outcome;
    wake();
  };
  const movable = jobs.filter((job) => job.size !== null).length;
  const workers = Array.from({ length: Math.min(threads - 1, jobs.length - 1, movable) }, () =>
    new Worker(new URL('./worker.js', import.meta.url), {
      workerData: board,
      resourceLimits: { maxYoungGenerationSizeMb: YOUNG_GENERATION_MB },
    })
      .on('message', deliver)
      .on('error', (error) => {
        crash = explain(error);
      }),
  );
  const outcomeOf = async (at: number): Promise<Outcome> => {
    for (;;) {
      const outcome = outcomes[at];
      if (outcome) return outcome;
      if (crash) throw crash;
      await new Promise<void>((resolve) => {
        wake = resolve;
        setTimeout(resolve, WAITING_BREATH_MS).unref();
      });
      await breathe?.(progressOf(board));
    }
  };
  try {
    await work(board, () => true, deliver, breathe);
    const results: JobResult[] = [];
    for (const at of jobs.keys()) {
      const outcome = await outcomeOf(at);
      if ('result' in outcome) results.push(outcome.result);
      else throw outcome.isInputFault ? new AnatomyError((outcome.error as Error).message) : outcome.error;
    }
    return results;
  } finally {
    await Promise.all(workers.map((worker) => worker.terminate()));
  }
}
