/** One report for any number of sources, read on as many threads as pay. The report is the same on any number. */
import fs from 'node:fs';
import os from 'node:os';
import { reportOf, type Scanned } from '../analysis/merge.js';
import type { AnalysisOptions } from '../analysis/options.js';
import type { Report } from '../analysis/report.js';
import { addTallies } from '../analysis/tally.js';
import { AnatomyError } from '../base/error.js';
import { joinShares, type Share } from '../sources/dump-share.js';
import { expandSources } from '../sources/open.js';
import type { SourceOptions } from '../sources/options.js';
import { closeParts, openParts } from '../sources/parts.js';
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
const SHARES: readonly Share[] = [0, 1];

/** Each thread compiles its own code, and on two cores a second one takes the core that the compiler would have. */
function leastBytesToSplit({ scenarios }: AnalysisOptions): number {
  const mebibytes = scenarios?.length ? 48 : os.availableParallelism() > SHARES.length ? 128 : 400;
  return mebibytes * 1024 * 1024;
}

function sizeOf(name: string): number | null {
  if (name === '-' || !fs.existsSync(name)) return null;
  const stats = fs.statSync(name);
  return stats.isFile() ? stats.size : null;
}

function threadsFor(jobs: readonly Job[]): number {
  const bytes = jobs.reduce((sum, job) => sum + (job.size ?? 0), 0);
  return Math.max(1, Math.min(os.availableParallelism(), Math.floor(bytes / LEAST_BYTES_A_THREAD)));
}

/** A share can only be read from a dump that lies in a file as it is. */
async function isPlainDump({ name, size, source }: Job): Promise<boolean> {
  if (size === null) return false;
  const parts = await openParts(name, source);
  closeParts(parts);
  return parts[0].kind === 'dump' && parts[0].input.size !== null;
}

function sharesOf(job: Job): Job[] {
  return SHARES.map((share) => ({ ...job, size: (job.size ?? 0) / SHARES.length, source: { ...job.source, share } }));
}

function joined(shares: readonly Scanned[], analysis: AnalysisOptions): Report {
  const tally = addTallies(shares.map((share) => share.tally));
  return reportOf([{ tally, summary: joinShares(shares.map((share) => share.summary)) }], analysis);
}

/** Null where a dump is damaged: a share sees only its own values, so one thread has to find the first fault. */
async function runInShares(jobs: readonly Job[], breathe: FleetOptions['breathe']): Promise<Report[] | null> {
  try {
    const shares = (await runJobs(jobs.flatMap(sharesOf), jobs.length * SHARES.length, breathe)) as Scanned[];
    if (shares.some(({ summary }) => summary.partial !== null)) return null;
    return jobs.map((job) => joined(shares.splice(0, SHARES.length), job.analysis));
  } catch (error) {
    if (error instanceof AnatomyError) return null;
    throw error;
  }
}

/** A report for each of `names`, which are single sources. */
export async function reportsOfSources(names: readonly string[], options: FleetOptions): Promise<Report[]> {
  const { source = {}, analysis = {}, breathe } = options;
  const jobs = names.map((name) => ({ name, size: sizeOf(name), source, analysis }));
  const { threads = threadsFor(jobs) } = options;
  const isWorthSplitting =
    options.threads !== undefined || jobs.every(({ size }) => (size ?? 0) >= leastBytesToSplit(analysis));
  let splits = isWorthSplitting && jobs.length * SHARES.length <= threads;
  for (const job of jobs) splits &&= await isPlainDump(job);
  return (splits && (await runInShares(jobs, breathe))) || ((await runJobs(jobs, threads, breathe)) as Report[]);
}

export async function analyzeSources(names: readonly string[], options: FleetOptions = {}): Promise<Report> {
  const reports = await reportsOfSources(await expandSources(names, options.source ?? {}), options);
  return reports.length === 1 ? reports[0] : reportOf(reports, options.analysis);
}
