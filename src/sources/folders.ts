/** What a folder holds: one append-only file in parts, or many sources. */
import fs from 'node:fs';
import path from 'node:path';
import { AnatomyError } from '../base/error.js';
import { reading } from '../base/file-error.js';
import { printable } from '../base/text.js';
import { STDIN_PATH } from './input/file-stream.js';
import { type Input, openInput } from './input/input.js';
import { type InputKind, sniff } from './input/sniff.js';
import { isLiveUrl } from './live/address.js';
import { checkExists } from './missing-source.js';
import type { SourceOptions } from './options.js';

/** A server writes these on the way to a dump or an AOF, and leaves them behind when it is stopped. */
const TEMPORARY = /^temp-.*\.(rdb|aof|incr|manifest)$/;
/** A file with such a name was meant as a source, so it is never passed over: if it is unreadable, that is an error. */
const MEANT_AS_SOURCE = /\.(rdb|aof)(\.\w+)?$/i;
const AOF_PART = /\.\d+\.(base\.(rdb|aof)|incr\.aof)$/;
/** A folder stands for its sources of the first of these ranks that it has, so that notes beside dumps are ignored. */
const RANKS: readonly (readonly InputKind[])[] = [
  ['dump'],
  ['manifest', 'preamble', 'resp'],
  ['report'],
  ['script', 'monitor'],
];

interface Found {
  readonly path: string;
  readonly kind: InputKind;
}

export function isFolder(name: string): boolean {
  try {
    return name !== STDIN_PATH && fs.statSync(name).isDirectory();
  } catch {
    // Opening it will name the cause.
    return false;
  }
}

function entriesOf(folder: string): string[] {
  return reading(folder, () => fs.readdirSync(folder))
    .filter((name) => !name.startsWith('.') && !TEMPORARY.test(name))
    .sort(new Intl.Collator('en', { numeric: true }).compare)
    .map((name) => path.join(folder, name));
}

async function kindOf(file: string, options: SourceOptions): Promise<InputKind | null> {
  let input: Input | undefined;
  try {
    if (!reading(file, () => fs.statSync(file)).isFile()) return null;
    input = await openInput(file);
    return sniff(input, options);
  } catch (error) {
    if (!(error instanceof AnatomyError)) throw error;
    if (!MEANT_AS_SOURCE.test(file)) return null;
    return /\.rdb/i.test(path.basename(file)) ? 'dump' : 'resp';
  } finally {
    input?.close();
  }
}

async function sourcesUnder(folder: string, options: SourceOptions, visited: Set<string>): Promise<Found[]> {
  const real = reading(folder, () => fs.realpathSync(folder));
  if (visited.has(real)) return [];
  visited.add(real);
  const entries = entriesOf(folder);
  const found: Found[] = [];
  for (const file of entries) {
    const kind = await kindOf(file, options);
    if (kind !== null) found.push({ path: file, kind });
  }
  const manifests = found.filter(({ kind }) => kind === 'manifest');
  if (manifests.length > 0) return manifests;
  const part = entries.find((file) => /\.\d+\.incr\.aof$/.test(file));
  if (part !== undefined) {
    const advice = 'Copy the manifest too, or give the files in order to "replay".';
    throw new AnatomyError(
      `${printable(part)} is one part of an append-only file whose manifest is missing. ${advice}`,
    );
  }
  for (const inner of entries.filter((entry) => isFolder(entry) && path.basename(entry) !== 'lost+found')) {
    found.push(...(await sourcesUnder(inner, options, visited)));
  }
  return found;
}

/** The sources in a folder and below it, in the order of their names. An AOF folder gives its manifest. */
export async function sourcesIn(folder: string, options: SourceOptions): Promise<string[]> {
  const found = await sourcesUnder(folder, options, new Set());
  for (const kinds of options.dataset ? [['table', 'json']] : RANKS) {
    const chosen = found.filter(({ kind }) => kinds.includes(kind));
    if (chosen.length > 0) return chosen.map((source) => source.path);
  }
  const wanted = options.dataset ? 'CSV or JSON file' : 'dump, append-only file or script';
  throw new AnatomyError(`The folder ${printable(folder)} holds no ${wanted}.`);
}

/** `appendonlydir/*` names a manifest and also its parts, which would then count twice. */
export function withoutListedParts(names: readonly string[]): string[] {
  const given = new Set(names);
  return names.filter((name) => !(AOF_PART.test(name) && given.has(name.replace(AOF_PART, '.manifest'))));
}

/** As shards, the parts of one append-only file would each be replayed from nothing. */
function refuseLooseParts(names: readonly string[]): void {
  const wholes = names.filter((name) => AOF_PART.test(name)).map((name) => name.replace(AOF_PART, ''));
  const twice = wholes.find((whole, at) => wholes.indexOf(whole) < at);
  if (twice === undefined) return;
  const advice = 'Name their folder with its manifest, or give them in order to "replay".';
  throw new AnatomyError(`The files ${printable(twice)}.* are parts of one append-only file. ${advice}`);
}

/** The names with each folder replaced by the sources in it. An AOF folder is one source, and stays. */
export async function expandSources(names: readonly string[], options: SourceOptions = {}): Promise<string[]> {
  if (names.filter((name) => name === STDIN_PATH).length > 1) throw new AnatomyError('"-" can be read only once.');
  const expanded: string[] = [];
  for (const name of withoutListedParts(names)) {
    // Found now, not after the sources before it have been read.
    checkExists(name);
    const inside = !isLiveUrl(name) && isFolder(name) ? await sourcesIn(name, options) : [name];
    const isAofFolder = inside.length === 1 && inside[0].endsWith('.manifest');
    expanded.push(...(isAofFolder ? [name] : inside));
  }
  refuseLooseParts(expanded);
  return expanded;
}
