/** Reads a file that is meant to be small, such as one of settings. */
import fs from 'node:fs';
import { AnatomyError } from './error.js';
import { formatBytes } from './figures.js';
import { reading } from './file-error.js';
import { printable } from './text.js';

const READ_BYTES = 64 * 1024;

/** A pipe or a device has no size to ask for, so the limit is held while reading. `what` names the kind of file. */
export function readSmallFile(file: string, limit: number, what: string): Buffer {
  const chunks: Buffer[] = [];
  const descriptor = reading(file, () => fs.openSync(file, 'r'));
  try {
    for (let total = 0, count = -1; count !== 0; total += count) {
      if (total > limit) {
        throw new AnatomyError(`${printable(file)} is over the limit of ${formatBytes(limit)} for ${what}.`);
      }
      const chunk = Buffer.allocUnsafe(READ_BYTES);
      count = reading(file, () => fs.readSync(descriptor, chunk));
      chunks.push(chunk.subarray(0, count));
    }
  } finally {
    fs.closeSync(descriptor);
  }
  return Buffer.concat(chunks);
}
