/** Opens a name as the inputs that it stands for: one file, or the parts of an append-only file. */
import fs from 'node:fs';
import path from 'node:path';
import { AnatomyError } from '../base/error.js';
import { LARGEST_SETTINGS_FILE } from '../base/source-limits.js';
import { printable } from '../base/text.js';
import { decodeText } from '../base/text-encoding.js';
import { parseManifest } from './commands/manifest.js';
import { isFolder, sourcesIn } from './folders.js';
import { type Input, openInput } from './input/input.js';
import { readUpTo } from './input/queued-stream.js';
import { type InputKind, sniff } from './input/sniff.js';
import { checkExists } from './missing-source.js';
import type { SourceOptions } from './options.js';

/** A server begins an append-only file with a timestamp or with SELECT. */
const AOF_START = /^(#TS:|\*2\r\n\$6\r\nSELECT\r\n)/;
const AOF_START_BYTES = 16;

export interface Part {
  readonly input: Input;
  readonly kind: InputKind;
  /** Whether a server wrote it as an append-only file, or as a part of one. */
  readonly isAof: boolean;
  /** Whether a later part of the same append-only file has commands. */
  readonly isContinued: boolean;
}

/** The whole input as text. It is closed afterwards. */
export function readText(input: Input, limit: number, what: string): string {
  try {
    const bytes = readUpTo(input.stream, Math.min(input.size ?? limit, limit) + 1);
    if (input.damage) throw new AnatomyError(input.damage);
    if (bytes.length > limit) throw new AnatomyError(`${input.name} is over the limit of ${limit} bytes for ${what}.`);
    return decodeText(bytes);
  } finally {
    input.close();
  }
}

export function closeParts(parts: readonly Part[]): void {
  for (const { input } of parts) input.close();
}

/** `open` adds to a list, all of which is closed if it fails. */
export async function collectParts(open: (parts: Part[]) => Promise<void>): Promise<Part[]> {
  const parts: Part[] = [];
  try {
    await open(parts);
    return parts;
  } catch (error) {
    closeParts(parts);
    throw error;
  }
}

function kindOf(input: Input, options: SourceOptions): InputKind {
  try {
    return sniff(input, options);
  } catch (error) {
    input.close();
    throw error;
  }
}

async function aofParts(manifest: Input, folder: string): Promise<Part[]> {
  const files = parseManifest(readText(manifest, LARGEST_SETTINGS_FILE, 'a manifest'), manifest.name);
  const parts = await collectParts(async (opened) => {
    for (const file of files.map((name) => path.join(folder, name))) {
      const found = [file, `${file}.gz`].find((candidate) => fs.existsSync(candidate));
      if (found === undefined) {
        throw new AnatomyError(`${manifest.name} names ${printable(file)}, which is missing. Copy the whole folder.`);
      }
      const input = await openInput(found);
      const startsWithDump = /^(REDIS|VALKEY)/.test(input.head.toString('latin1', 0, 'VALKEY'.length));
      opened.push({ input, kind: startsWithDump ? 'preamble' : 'resp', isAof: true, isContinued: false });
    }
  });
  const last = parts.findLastIndex(({ input }) => input.head.length > 0);
  return parts.map((part, at) => ({ ...part, isContinued: at < last }));
}

async function onlySourceIn(folder: string, options: SourceOptions): Promise<string> {
  const files = await sourcesIn(folder, options);
  if (files.length === 1) return files[0];
  const example = printable(files[0]);
  throw new AnatomyError(`${printable(folder)} holds ${files.length} sources. Name one, such as ${example}.`);
}

export async function openParts(name: string, options: SourceOptions): Promise<Part[]> {
  checkExists(name);
  const file = isFolder(name) ? await onlySourceIn(name, options) : name;
  const input = await openInput(file);
  const kind = kindOf(input, options);
  if (kind === 'manifest') return aofParts(input, path.dirname(file));
  const isAof = kind === 'preamble' || AOF_START.test(input.head.toString('latin1', 0, AOF_START_BYTES));
  return [{ input, kind, isAof, isContinued: false }];
}

export function refuseSavedReport({ input }: Part): never {
  input.close();
  throw new AnatomyError(`${input.name} is a saved report, which holds no single keys. Give the dump itself.`);
}
