/**
 * The manifest of an append-only file in parts, which Redis has written since 7.0:
 *
 *     file appendonly.aof.2.base.rdb seq 2 type b      the base, a dump or commands
 *     file appendonly.aof.1.incr.aof seq 1 type h      history, which the base has replaced
 *     file appendonly.aof.2.incr.aof seq 2 type i      the increments, in order
 */
import { AnatomyError } from '../../base/error.js';
import { splitWords } from '../../base/split-words.js';
import { printable, quote } from '../../base/text.js';

interface Entry {
  readonly file: string;
  readonly type: string;
  readonly sequence: number;
}

function entryOf(line: string, place: string): Entry {
  const words = splitWords(Buffer.from(line).toString('latin1')) ?? [];
  const field = (name: string): string => {
    const at = words.findIndex((word, index) => index % 2 === 0 && word.toLowerCase() === name);
    return at < 0 ? '' : (words[at + 1] ?? '');
  };
  const file = Buffer.from(field('file'), 'latin1').toString();
  if (file === '' || !/^\d+$/.test(field('seq')) || !/^[bhi]$/.test(field('type'))) {
    throw new AnatomyError(`${place}: ${quote(Buffer.from(line))} is not of the form "file NAME seq N type b|i|h".`);
  }
  if (/[/\\\0]|^\.\.?$/.test(file)) {
    throw new AnatomyError(`${place}: "${printable(file)}" is a path. A manifest names only files in its own folder.`);
  }
  return { file, type: field('type'), sequence: Number(field('seq')) };
}

/** The names of the files to load, in order. */
export function parseManifest(text: string, name: string): string[] {
  let base: Entry | undefined;
  const increments: Entry[] = [];
  for (const [at, line] of text.split(/\r\n|\n|\r/).entries()) {
    if (line.trim() === '' || line.startsWith('#')) continue;
    const place = `${name}, line ${at + 1}`;
    const entry = entryOf(line, place);
    if (entry.type === 'b') {
      if (base) throw new AnatomyError(`${place}: a second base file is named.`);
      base = entry;
    } else if (entry.type === 'i') {
      if (entry.sequence <= (increments.at(-1)?.sequence ?? -1)) {
        throw new AnatomyError(`${place}: the increments are out of order.`);
      }
      increments.push(entry);
    }
  }
  const files = (base ? [base, ...increments] : increments).map((entry) => entry.file);
  if (files.length === 0) throw new AnatomyError(`${name} names no file to load.`);
  return files;
}
