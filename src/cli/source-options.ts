/** The flags that every command shares: the target, how to read a source, and how a dataset becomes keys. */
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { KeyFilter } from '../analysis/filter.js';
import { parseDuration } from '../analysis/quantities.js';
import { parseIsoTime } from '../base/clock.js';
import { AnatomyError } from '../base/error.js';
import { isLiveUrl } from '../sources/live/address.js';
import { DATASET_TYPES, type DatasetMapping, type DatasetType, type SourceOptions } from '../sources/options.js';
import { ALLOCATOR_NAMES } from '../target/allocator.js';
import { readConfigFile } from '../target/config-file.js';
import { resolveTarget } from '../target/resolve.js';
import type { TargetRequest } from '../target/target.js';
import { addLiveOptions, type LiveFlags, liveOptionsOf, withLiveSource } from './live-options.js';

export interface SourceFlags extends LiveFlags {
  readonly server?: string;
  readonly allocator?: string;
  readonly config?: string;
  readonly set?: readonly [string, string][];
  readonly now?: number;
  readonly partial?: boolean;
  readonly strict?: boolean;
  readonly seed?: number;
  readonly encoding?: string;
  readonly as?: DatasetType;
  readonly value?: string;
  readonly score?: string;
  readonly ttlSeconds?: string;
  readonly delimiter?: string;
  /** The filter, where the command has one. */
  readonly ttl?: KeyFilter['ttl'];
}

/** As seconds this is the year 5138, and as milliseconds 1973. */
const FIRST_MILLISECOND_TIME = 1e11;
const NAMED_DELIMITERS: Readonly<Record<string, string>> = { tab: '\t', '\\t': '\t', space: ' ' };

function parseTime(text: string): number {
  if (text === 'now') return Date.now();
  if (/^\d{1,15}(\.\d+)?$/.test(text))
    return Math.round(Number(text) * (Number(text) < FIRST_MILLISECOND_TIME ? 1000 : 1));
  const parsed = parseIsoTime(text);
  if (parsed !== null) return parsed;
  throw new InvalidArgumentError('It takes 2025-01-31, 2025-01-31T12:00:00Z, Unix seconds or milliseconds, or "now".');
}

function collectSetting(text: string, earlier: readonly [string, string][] = []): [string, string][] {
  const parts = /^\s*([^\s=]+)(?:\s*=|\s)\s*(.*)$/s.exec(text);
  if (!parts) throw new InvalidArgumentError('It takes name=value, such as hash-max-listpack-entries=1024.');
  return [...earlier, [parts[1], parts[2].replace(/^(["'])(.*)\1$/, '$2')]];
}

function parseSeed(text: string): number {
  if (!/^\d{1,9}$/.test(text)) throw new InvalidArgumentError('It takes a whole number.');
  return Number(text);
}

/** Adds the target, source, dataset and live-server flags. The command declares its own positional arguments. */
export function addSourceOptions(command: Command): Command {
  return addLiveOptions(addFileSourceOptions(command));
}

/** The same for a command that reads no live server. */
export function addFileSourceOptions(command: Command): Command {
  const groups: Record<string, Option[]> = {
    'Target:': [
      new Option('--server <version>', "such as redis-7.2 or valkey-9.0 (the source's own, else the newest Redis)"),
      new Option('--allocator <name>', `${ALLOCATOR_NAMES.join(', ')} (jemalloc)`),
      new Option('--config <file>', 'a redis.conf to take settings from'),
      new Option('--set <name=value>', 'a setting, by its name in redis.conf (repeatable)').argParser(collectSetting),
    ],
    'Reading:': [
      new Option('--now <time>', "the clock for TTLs: a date, Unix time or now (the input's own)").argParser(parseTime),
      new Option('--partial', 'report what can be read of damaged input'),
      new Option('--strict', 'fail on a command that is rejected or not implemented'),
      new Option('--seed <n>', 'decides hash seeds and skiplist levels in the engine (0)').argParser(parseSeed),
      new Option('--encoding <name>', 'the code page of a script or dataset, such as windows-1251'),
    ],
    'Dataset (CSV, TSV, JSON, NDJSON):': [
      new Option('--as <type>', 'what each row becomes').choices(DATASET_TYPES),
      new Option('--key <template>', "the key's name, with columns in braces: 'user:{id}'"),
      new Option('--value <column>', 'the column or template to store; for a hash, a list of columns (the whole row)'),
      new Option('--score <column>', "a sorted set's score"),
      new Option('--ttl-seconds <n>', 'a TTL for every key'),
      new Option('--delimiter <character>', 'between cells, where it is none of , ; | and tab'),
    ],
  };
  for (const [group, options] of Object.entries(groups)) {
    for (const option of options) command.addOption(option.helpGroup(group));
  }
  return command;
}

/** The positional sources and the server that redis-cli's flags name. There must be one at least. */
export function sourceNamesOf(positionals: readonly string[], flags: SourceFlags): string[] {
  const names = withLiveSource(positionals, flags);
  if (names.length === 0) {
    throw new AnatomyError('Name a source: a dump, a file of commands, a dataset, a folder, - or a redis:// URL.');
  }
  if (!names.some(isLiveUrl)) {
    // Ignoring these would give figures for other keys than were asked for.
    if (flags.n !== undefined) throw new AnatomyError(`-n is for a live server. For a file, use --db ${flags.n}.`);
    if (flags.sample !== undefined || flags.resume !== undefined) {
      throw new AnatomyError('--sample and --resume are for a live server. A file is always read whole.');
    }
  }
  return names;
}

function targetRequestOf({ server, allocator, config: file, set = [] }: SourceFlags): TargetRequest {
  const settings = new Map<string, string>();
  for (const [name, value] of [...(file === undefined ? [] : readConfigFile(file)), ...set]) {
    // Two names can mean one setting, so the last word must also come last.
    settings.delete(name);
    settings.set(name, value);
  }
  const request = { server, allocator, config: Object.fromEntries(settings) };
  // A typo is refused before a byte of the source is read.
  resolveTarget(request);
  return request;
}

function ttlOf(text: string | undefined): number | undefined {
  const seconds = text === undefined ? undefined : parseDuration(text, '--ttl-seconds');
  if (seconds === undefined || (Number.isSafeInteger(seconds) && seconds > 0)) return seconds;
  throw new AnatomyError('--ttl-seconds takes a whole number of seconds, 1 or more.');
}

function datasetOf(flags: SourceFlags): DatasetMapping | undefined {
  const { as, value, score, ttlSeconds, delimiter } = flags;
  const keyIsForTls = as === undefined && flags.cert !== undefined;
  const key = keyIsForTls ? undefined : flags.key;
  if ([as, key, value, score, ttlSeconds, delimiter].every((flag) => flag === undefined)) return undefined;
  if (as === undefined || key === undefined) {
    throw new AnatomyError(`A dataset needs both --as and --key, such as: --as ${as ?? 'hash'} --key 'user:{id}'`);
  }
  if (typeof flags.ttl === 'object' && ttlSeconds === undefined) {
    throw new AnatomyError('--ttl chooses among keys that have a TTL. To give the rows one, use --ttl-seconds.');
  }
  return {
    as,
    key,
    value,
    score,
    ttlSeconds: ttlOf(ttlSeconds),
    delimiter: NAMED_DELIMITERS[delimiter ?? ''] ?? delimiter,
  };
}

export function sourceOptionsOf(flags: SourceFlags): SourceOptions {
  const { now, partial, strict, seed, encoding } = flags;
  return {
    target: targetRequestOf(flags),
    now,
    partial,
    strict,
    seed,
    encoding,
    dataset: datasetOf(flags),
    live: liveOptionsOf(flags),
  };
}
