/**
 * Many small commands in one write, on a socket that ioredis has opened. A scan asks several questions a key, and a
 * promise and a buffer for each would cost more than the server takes to answer. Bytes travel as latin1 strings.
 */
import type { Socket } from 'node:net';

/** An error reply. */
export class Refusal {
  constructor(readonly message: string) {}

  /** Its first word, such as `WRONGTYPE` or `NOPERM`. */
  get code(): string {
    return this.message.split(' ', 1)[0];
  }
}

/** An integer that a number cannot hold comes as its digits. */
export type Answer = string | number | null | Refusal | Answer[];

export const bulk = (word: string): string => `$${word.length}\r\n${word}\r\n`;

export const encode = (...words: (string | number)[]): string =>
  `*${words.length}\r\n${words.map((word) => bulk(String(word))).join('')}`;

/** The start of a command that a key and `wordsAfter` more words, each given by `bulk`, complete. */
export const beforeKey = (words: readonly string[], wordsAfter: number): string =>
  `*${words.length + 1 + wordsAfter}\r\n${words.map(bulk).join('')}`;

/** A flat list of names and values, as CONFIG GET, HELLO and XINFO give it. */
export function fieldsOf(answer: Answer): Map<string, Answer> {
  const fields = new Map<string, Answer>();
  if (Array.isArray(answer))
    for (let at = 0; at + 1 < answer.length; at += 2) fields.set(`${answer[at]}`, answer[at + 1]);
  return fields;
}

const [STATUS, ERROR, INTEGER, BULK, ARRAY] = [...'+-:$*'].map((mark) => mark.charCodeAt(0));
const MINUS = ERROR;
const ZERO = '0'.charCodeAt(0);
const LINE_END = 2;
const SAFE_DIGITS = 15;

function integerIn(text: string, start: number, end: number): number {
  const negative = text.charCodeAt(start) === MINUS;
  let value = 0;
  for (let at = negative ? start + 1 : start; at < end; at++) value = value * 10 + (text.charCodeAt(at) - ZERO);
  return negative ? -value : value;
}

/** Parses RESP2 replies as their bytes arrive, cut anywhere. */
export class AnswerReader {
  readonly answers: Answer[] = [];
  private unread = '';
  /** How long `unread` must be before another try is worth it. */
  private needed = 0;
  private readonly open: { items: Answer[]; length: number }[] = [];

  feed(chunk: string): void {
    const text = this.unread + chunk;
    let at = 0;
    if (text.length >= this.needed) {
      this.needed = 0;
      at = this.parse(text);
    }
    this.unread = at === 0 ? text : text.slice(at);
  }

  private parse(text: string): number {
    for (let at = 0; ; ) {
      const end = text.indexOf('\r', at);
      let next = end + LINE_END;
      if (end < 0 || next > text.length) return at;
      const mark = text.charCodeAt(at);
      if (mark === INTEGER && end - at <= SAFE_DIGITS + 1) this.add(integerIn(text, at + 1, end));
      else if (mark === STATUS || mark === INTEGER) this.add(text.slice(at + 1, end));
      else if (mark === ERROR) this.add(new Refusal(text.slice(at + 1, end)));
      else if (mark === BULK || mark === ARRAY) {
        const length = integerIn(text, at + 1, end);
        if (length < 0) this.add(null);
        else if (mark === ARRAY && length === 0) this.add([]);
        else if (mark === ARRAY) this.open.push({ items: [], length });
        else if (next + length + LINE_END > text.length) {
          this.needed = next + length + LINE_END - at;
          return at;
        } else {
          this.add(text.slice(next, next + length));
          next += length + LINE_END;
        }
      } else throw new Error('its reply is not in the Redis protocol');
      at = next;
    }
  }

  private add(answer: Answer): void {
    let complete = answer;
    while (this.open.length > 0) {
      const { items, length } = this.open[this.open.length - 1];
      if (items.push(complete) < length) return;
      this.open.pop();
      complete = items;
    }
    this.answers.push(complete);
  }
}

/** Writes `commands` and reads `count` answers. The socket's owner must be idle, and gets it back afterwards. */
export function exchange(socket: Socket, commands: string, count: number, timeoutMs: number): Promise<Answer[]> {
  return new Promise((resolve, reject) => {
    if (!socket.writable) return reject(new Error('the connection was closed'));
    const owners = socket.listeners('data') as ((chunk: Buffer) => void)[];
    const reader = new AnswerReader();
    const fail = (cause: unknown): void => {
      clearTimeout(timer);
      socket.destroy();
      reject(cause);
    };
    const onClose = (): void => fail(new Error('the connection was closed'));
    const timer = setTimeout(() => fail(new Error(`no answer in ${timeoutMs / 1000} s`)), timeoutMs);
    const onData = (chunk: Buffer): void => {
      try {
        reader.feed(chunk.toString('latin1'));
      } catch (cause) {
        fail(cause);
        return;
      }
      timer.refresh();
      if (reader.answers.length < count) return;
      clearTimeout(timer);
      for (const owner of owners) socket.on('data', owner);
      socket.off('data', onData).off('close', onClose);
      resolve(reader.answers);
    };
    socket.on('data', onData).once('close', onClose);
    for (const owner of owners) socket.off('data', owner);
    socket.write(commands, 'latin1');
  });
}
