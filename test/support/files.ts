import fs from 'node:fs';
import path from 'node:path';
import { afterAll } from 'vitest';
import { scratchFolder } from './servers.js';

/** Call it at the top of a test file. Gives `write(content, name?)`, which returns the path of a scratch file. */
export function scratchFiles() {
  const folder = scratchFolder();
  let count = 0;
  afterAll(() => fs.rmSync(folder, { recursive: true, force: true }));
  return (content, name = `input-${++count}`) => {
    const file = path.join(folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, content);
    return file;
  };
}

/** Commands in RESP. Each is a list of arguments, or a string to split at spaces. */
export const resp = (...commands) =>
  commands
    .map((command) => (typeof command === 'string' ? command.split(' ') : command))
    .map((args) => `*${args.length}\r\n${args.map((word) => `$${Buffer.byteLength(word)}\r\n${word}\r\n`).join('')}`)
    .join('');

export const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');

/** The ways in which editors and Windows save one text, which must all be read alike. */
export const SAVED_FORMS = {
  'a byte-order mark': (text) => `\ufeff${text}`,
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  'lone carriage returns': (text) => text.replaceAll('\n', '\r'),
  'UTF-16': (text) => utf16(text.replaceAll('\n', '\r\n')),
  'big-endian UTF-16': (text) => utf16(text).swap16(),
  'UTF-16 without a mark': (text) => Buffer.from(text, 'utf16le'),
  'Windows-1252': (text) => Buffer.from(text, 'latin1'),
  'no last line end': (text) => text.trimEnd(),
  'blank lines around it': (text) => `\n  \n${text}\n\n`,
};
