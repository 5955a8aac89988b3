/** Reads a value in steps that are small whatever its size, up to a limit. */
import { RdbType } from '../../rdb/format.js';
import { type Excerpt, type Notebook, plainExcerpt } from './excerpt.js';
import { ask, type Inquiry, Interruption } from './inquiry.js';
import type { Answer } from './wire.js';
import {
  ELEMENT_WORK,
  FIRST_STEP_ELEMENTS,
  STEP_BYTES,
  STEP_ELEMENTS,
  UNKNOWN_WORK,
  WALK_BYTES_PER_ELEMENT,
} from './work-limits.js';

export const byteLimitOf = (limit: number): number => Math.max(STEP_BYTES, limit * WALK_BYTES_PER_ELEMENT);

/** Counts what a walk has read, and sizes its next step. */
export class Pace {
  read = 0;
  bytes = 0;

  /** `enough` may end the walk after any step. */
  constructor(
    readonly length: number,
    private readonly limit: number,
    private readonly enough: (pace: Pace) => boolean,
  ) {}

  /** The elements to ask for next. */
  get step(): number {
    const fitting = this.read === 0 ? FIRST_STEP_ELEMENTS : Math.ceil((STEP_BYTES * this.read) / this.bytes);
    return Math.max(1, Math.min(fitting, STEP_ELEMENTS, this.limit - this.read));
  }

  get work(): number {
    return this.read === 0 ? UNKNOWN_WORK : this.step * (this.bytes / this.read + ELEMENT_WORK);
  }

  /** Whether the walk will end before the value does, as far as can be told. */
  get fallsShort(): boolean {
    return this.length > this.limit || this.projectedBytes > byteLimitOf(this.limit);
  }

  get projectedBytes(): number {
    return this.read === 0 ? 0 : (this.bytes / this.read) * this.length;
  }

  get spent(): boolean {
    if (this.read === 0) return false;
    return (
      (this.read >= this.limit && this.length > this.limit) ||
      this.bytes >= byteLimitOf(this.limit) ||
      this.enough(this)
    );
  }

  add(elements: number, bytes: number): void {
    this.read += elements;
    this.bytes += bytes;
  }
}

/** A list that will not be read whole is read from both ends, which a server reaches at once. */
export function* walkList(notebook: Notebook, key: string, pace: Pace): Inquiry<Excerpt> {
  const front: Buffer[] = [];
  const back: Buffer[] = [];
  let fromFront = 0;
  while (pace.read < pace.length && !pace.spent) {
    const count = Math.min(pace.step, pace.length - pace.read);
    const fromBack = pace.read - fromFront;
    const atFront = !pace.fallsShort || fromFront <= fromBack;
    const first = atFront ? fromFront : -fromBack - count;
    const words = (yield* ask(pace.work, 'LRANGE', key, first, first + count - 1)) as Answer[];
    if (words.length === 0) break;
    const page = notebook.bytesOf((writer) => {
      for (const word of words) writer.string(word as string);
    });
    if (atFront) fromFront += words.length;
    (atFront ? front : back).push(page);
    pace.add(words.length, page.length);
  }
  if (pace.read === 0) throw new Interruption('vanished');
  return plainExcerpt(notebook, RdbType.LIST, [...front, ...back.reverse()], pace.read, pace.length);
}

/** Goes on from `head`, the first bytes of a string of `length`, until it has `wanted` bytes. */
export function* walkString(
  notebook: Notebook,
  key: string,
  head: string,
  length: number,
  wanted: number,
): Inquiry<Excerpt> {
  const pages = [Buffer.from(head, 'latin1')];
  const end = Math.min(length, wanted);
  let read = head.length;
  while (read < end) {
    const last = Math.min(read + STEP_BYTES, end) - 1;
    const text = (yield* ask(last - read, 'GETRANGE', key, read, last)) as string;
    if (text === '') throw new Interruption('changed');
    pages.push(Buffer.from(text, 'latin1'));
    read += text.length;
  }
  if (read > length || (read === 0 && length > 0)) throw new Interruption('changed');
  return plainExcerpt(notebook, RdbType.STRING, pages, read, length);
}
