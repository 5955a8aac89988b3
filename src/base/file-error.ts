/** Turns the operating system's refusal to open or read a file into a message for the user. */
import { AnatomyError } from './error.js';
import { printable } from './text.js';

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  ENOTDIR: 'a part of its path is not a folder',
  EACCES: 'permission denied. Read it as a user who may, or work on a copy',
  EPERM: 'permission denied. Read it as a user who may, or work on a copy',
  EISDIR: 'it is a folder',
  ELOOP: 'its symbolic links form a loop',
  ENAMETOOLONG: 'its name is too long',
  ENXIO: 'it is a socket or a device, not a file',
  EIO: 'the disk reported an error',
};

/** Runs `action`, which touches the file `name`, and rethrows a system error as an AnatomyError. */
export function reading<T>(name: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (error instanceof AnatomyError || code === undefined) throw error;
    throw new AnatomyError(`Cannot read ${printable(name)}: ${CAUSES[code] ?? printable(message)}.`);
  }
}
