/** Where results go: standard output, or a file that appears whole or not at all. */
import fs from 'node:fs';
import path from 'node:path';
import { AnatomyError } from './error.js';

const STDIN = 0;
const STDOUT = 1;
const SERVER_FILE = /\.(rdb|aof|manifest)(\.gz)?$/;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const FULL_PIPE_WAIT_MS = 1;
const CAUSES: Readonly<Record<string, string>> = {
  ENOSPC: 'the disk is full. Free some space, or write somewhere else',
  EDQUOT: 'the disk quota is used up. Free some space, or write somewhere else',
  EFBIG: 'the file would be larger than this system allows',
  ENOENT: 'its folder does not exist. Create the folder first',
  ENOTDIR: 'a part of its path is not a folder',
  EISDIR: 'it is a folder. Name a file',
  EACCES: 'permission is denied',
  EPERM: 'permission is denied',
  EROFS: 'the file system is read-only',
};

/** Takes the next piece of a result. The bytes may be reused once it returns. */
export type Write = (data: string | Uint8Array) => void;

/** The reader has gone, as `head` does once it has its lines. That is no failure. */
export class OutputClosed extends Error {}

function attempt<T>(name: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'EPIPE' || code === 'ECONNRESET') throw new OutputClosed();
    throw new AnatomyError(`Cannot write ${name}: ${CAUSES[code ?? ''] ?? message}.`);
  }
}

/** Writes synchronously, so that a slow reader holds the scan back and nothing piles up in memory. */
function writerTo(descriptor: number, name: string): Write {
  const writeSome = (bytes: Uint8Array, from: number): number => {
    try {
      return fs.writeSync(descriptor, bytes, from);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, FULL_PIPE_WAIT_MS);
      return 0;
    }
  };
  return (data) => {
    const bytes = typeof data === 'string' ? Buffer.from(data) : data;
    for (let done = 0; done < bytes.length; ) done += attempt(name, () => writeSome(bytes, done));
  };
}

/** Runs `cleanUp` if the process ends before the returned function is called. */
function onEarlyEnd(cleanUp: () => void): () => void {
  const onSignal = (signal: NodeJS.Signals): void => {
    // Another listener means that the command handles the signal, and will finish its output.
    if (process.listenerCount(signal) > 1) return;
    cleanUp();
    release();
    process.kill(process.pid, signal);
  };
  const release = (): void => {
    process.off('exit', cleanUp);
    for (const signal of SIGNALS) process.off(signal, onSignal);
  };
  process.on('exit', cleanUp);
  for (const signal of SIGNALS) process.prependListener(signal, onSignal);
  return release;
}

/** A signal is delivered in the event loop's poll phase, and two turns are sure to hold one. */
const pendingSignals = (): Promise<void> => new Promise((resolve) => setImmediate(() => setImmediate(resolve)));

export const isStdout = (file: string | undefined): file is undefined | '-' => file === undefined || file === '-';

const statOf = (file: string): fs.Stats | undefined =>
  attempt(file, () => fs.statSync(file, { throwIfNoEntry: false }));

/** Fails now, not after a long scan, if `file` cannot be written or is one of the `inputs`. */
export function checkOutput(file: string | undefined, inputs: readonly string[]): void {
  if (isStdout(file)) return;
  const existing = statOf(file);
  if (existing?.isDirectory() || file.endsWith(path.sep))
    throw new AnatomyError(`Cannot write ${file}: ${CAUSES.EISDIR}.`);
  attempt(file, () => fs.accessSync(existing ? file : path.dirname(file), fs.constants.W_OK));
  if (!existing?.isFile()) return;
  const isSame = (stats: fs.Stats): boolean => stats.dev === existing.dev && stats.ino === existing.ino;
  if (inputs.some((input) => (input === '-' ? isSame(fs.fstatSync(STDIN)) : reads(input, file, isSame)))) {
    throw new AnatomyError(`Cannot write ${file}: it is also an input, and inputs are only read. Name another file.`);
  }
}

/** A folder or a manifest stands for the server's files in that folder. */
function reads(input: string, file: string, isSame: (stats: fs.Stats) => boolean): boolean {
  if (!fs.existsSync(input)) return false;
  const stats = fs.statSync(input);
  const folder = stats.isDirectory() ? input : input.endsWith('.manifest') ? path.dirname(input) : null;
  if (isSame(stats) || folder === null) return isSame(stats);
  const real = fs.realpathSync(file);
  return SERVER_FILE.test(real) && real.startsWith(path.join(fs.realpathSync(folder), path.sep));
}

/** Hands `produce` a way to write. A file takes its name only once `produce` has finished. */
export async function withOutput<T>(file: string | undefined, produce: (write: Write) => T | Promise<T>): Promise<T> {
  if (isStdout(file)) return produce(writerTo(STDOUT, 'to standard output'));
  const existing = statOf(file);
  if (existing && !existing.isFile()) {
    // A device or a named pipe cannot be replaced.
    const descriptor = attempt(file, () => fs.openSync(file, 'w'));
    try {
      return await produce(writerTo(descriptor, file));
    } finally {
      fs.closeSync(descriptor);
    }
  }
  const final = existing ? fs.realpathSync(file) : file;
  const draft = path.join(path.dirname(final), `.redis-anatomy-${process.pid}-${Date.now()}.tmp`);
  const discard = (): void => fs.rmSync(draft, { force: true });
  const release = onEarlyEnd(discard);
  let descriptor: number | undefined;
  try {
    descriptor = attempt(file, () => fs.openSync(draft, 'wx', existing?.mode));
    const result = await produce(writerTo(descriptor, file));
    await pendingSignals();
    attempt(file, () => fs.renameSync(draft, final));
    return result;
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
    discard();
    release();
  }
}
