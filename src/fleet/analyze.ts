/** One report for any number of sources, read on as many threads as pay. The report is the same on any number. */
import fs from 'node:fs';
import os from 'node:os';
import { reportOf } from '../analysis/merge.js';
import type { AnalysisOptions } from '../analysis/options.js';
import type { Report } from '../analysis/report.js';
import { expandSources } from '../sources/open.js';
import type { SourceOptions } from '../sources/options.js';
import type { ScanOptions } from '../sources/source.js';
import type { Job } from './job.js';
import { runJobs } from './threads.js';

export interface FleetOptions {
  readonly source?: SourceOptions;
  readonly analysis?: AnalysisOptions;
  /** By default one for each core, as far as the input is large enough to gain from them. */
  readonly threads?: number;
  readonly breathe?: ScanOptions['breathe'];
}

/** Less than this is read in the time that another thread takes to start and warm up. */
const LEAST_BYTES_A_THREAD = 12 * 1024 * 1024;

function sizeOf(name: string): number | null {
  if (name === '-' || !fs.existsSync(name)) return null;
  const stats = fs.statSync(name);
  return stats.isFile() ? stats.size : null;
}

function threadsFor(jobs: readonly Job[]): number {
  const bytes = jobs.reduce((sum, job) => sum + (job.size ?? 0), 0);
  return Math.max(1, Math.min(os.availableParallelism(), Math.floor(bytes / LEAST_BYTES_A_THREAD)));
}

export async function analyzeSources(names: readonly string[], options: FleetOptions = {}): Promise<Report> {
  const { source = {}, analysis = {}, breathe } = options;
  const jobs = (await expandSources(names, source)).map((name) => ({ name, size: sizeOf(name), source, analysis }));
  const results = await runJobs(jobs, options.threads ?? threadsFor(jobs), breathe);
  return results.length === 1 && !('summary' in results[0]) ? results[0] : reportOf(results, analysis);
}
