/** The library's options, which mirror the command line's flags. */
import type { KeyFilter } from '../analysis/filter.js';
import type { AnalysisOptions } from '../analysis/options.js';
import { AnatomyError } from '../base/error.js';
import type { SourceOptions } from '../sources/options.js';
import { resolveTarget } from '../target/resolve.js';
import { checkOptions } from './check-options.js';

/** A file, a folder or a `redis://` URL, or several. */
export type Sources = string | readonly string[];

export interface Options
  extends Pick<SourceOptions, 'now' | 'partial' | 'strict' | 'seed' | 'dataset' | 'encoding' | 'live'> {
  /** Such as `redis-7.2` or `valkey-9.0`. By default the source's own version, or else the newest Redis. */
  readonly server?: string;
  readonly allocator?: 'jemalloc' | 'jemalloc-system' | 'libc';
  /** Settings under their redis.conf names, such as `{ 'hash-max-listpack-entries': 1024 }`. */
  readonly config?: Readonly<Record<string, string | number>>;
}

export interface AnalyzeOptions extends Options, Omit<AnalysisOptions, 'scenarios'> {
  /** Leave key names out. */
  readonly redact?: boolean;
  /** By default one for each core, where the input is large enough. */
  readonly threads?: number;
}

export interface KeyRowOptions extends Options {
  readonly filter?: KeyFilter;
  /** Add `serializedLength` and `dumpSha1`. */
  readonly serialize?: boolean;
  /** Told of whatever the rows leave out, such as expired keys. By default `process.emitWarning`. */
  readonly onWarning?: (warning: string) => void;
}

export function namesOf(sources: Sources): string[] {
  const names = [sources].flat();
  if (names.length > 0 && names.every((name) => typeof name === 'string')) return names;
  throw new AnatomyError('Name a source: the path of a file or folder, a redis:// URL, or a list of those.');
}

export function sourceOptionsOf(options: Options): SourceOptions {
  checkOptions(options);
  const { server, allocator, config = {}, now, partial, strict, seed, dataset, encoding, live } = options;
  const settings = Object.entries(config).map(([name, value]) => [name, String(value)]);
  const target = { server, allocator, config: Object.fromEntries(settings) };
  // A typo is refused before a byte of the source is read.
  resolveTarget(target);
  return { target, now, partial, strict, seed, dataset, encoding, live };
}

export function analysisOptionsOf({ filter, patterns, separator, top, topPerType }: AnalysisOptions): AnalysisOptions {
  return { filter, patterns, separator, top, topPerType };
}
