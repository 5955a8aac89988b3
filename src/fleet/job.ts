/** The work of one thread at one time: a source, or a share of a dump. Plain data goes in and comes out. */
import { Analyzer } from '../analysis/analyzer.js';
import type { Scanned } from '../analysis/merge.js';
import type { AnalysisOptions } from '../analysis/options.js';
import type { Report } from '../analysis/report.js';
import { withSkimmed } from '../analysis/skimmed.js';
import { openSource, openSourceOrReport } from '../sources/open.js';
import type { SourceOptions } from '../sources/options.js';
import type { ScanOptions } from '../sources/source.js';

export interface Job {
  readonly name: string;
  /** The bytes of a file, for the progress bar. Null for a pipe or a server, which only the main thread may read. */
  readonly size: number | null;
  readonly source: SourceOptions;
  readonly analysis: AnalysisOptions;
}

/** A share gives what it has gathered. A whole source gives its report, which is smaller. */
export type JobResult = Scanned | Report;

export async function runJob(job: Job, breathe: ScanOptions['breathe']): Promise<JobResult> {
  const source = await (job.analysis.scenarios ? openSource : openSourceOrReport)(job.name, job.source);
  if ('savedReport' in source) {
    return (await import('./saved-source.js')).reportFromSaved(source, job.source, job.analysis);
  }
  const analyzer = new Analyzer(job.analysis, source);
  const summary = await source.scan(analyzer.visit, { breathe, alsoFor: analyzer.alsoFor, repeats: analyzer.repeats });
  return job.source.share !== undefined ? { tally: analyzer.tally(), summary } : withSkimmed(analyzer.finish(summary));
}
