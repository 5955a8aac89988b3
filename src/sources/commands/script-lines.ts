/** The lines of a script, read as redis-cli reads them from a pipe, and the lines of text in a RESP file. */
import { MOST_REPEATS } from '../../base/source-limits.js';
import { splitWords } from '../../base/split-words.js';
import { quote } from '../../base/text.js';
import { SHORTEST_SHARED_SLICE } from '../../encodings/resp.js';
import { CommandError } from '../../engine/reply.js';
import { PROMPT, REMARK } from '../input/sniff.js';
import { DamagedInput, type Player } from './player.js';
import type { LineReader } from './requests.js';

/** Files that were joined with `cat` have a byte-order mark at the start of each. */
const BYTE_ORDER_MARK = '\xef\xbb\xbf';
const TIMESTAMP = /^#TS:(\d{1,12})$/;
const MILLISECONDS = 1000;
/** redis-cli acts on these itself. */
const ENDS_SESSION = /^(quit|exit)$/i;
const CLIENT_ONLY = /^(clear|help|\?|:set)$/i;
/** Neither begins an inline command: the first is a stray argument, and the second is damage. */
const NOT_INLINE = /^\$\d|^[^\t -~]/;
/** The UTF-8 of a no-break space and of typographic double quotes, which a word processor or a web page puts in. */
const LOOKALIKE = /\xc2\xa0|\xe2\x80[\x9c-\x9e]/;
const QUOTED = /"(?:[^"\\]|\\.)*"|'[^']*'/g;
const LONGEST_TYPED_LINE = 4096;

const hasLookalike = (line: string): boolean =>
  line.length <= LONGEST_TYPED_LINE && LOOKALIKE.test(line) && LOOKALIKE.test(line.replace(QUOTED, ''));

export const showLine = (line: string): string => quote(Buffer.from(line.trim(), 'latin1'), 60);

/** A long word is a slice of its line, and a key that is kept would keep the whole line alive. */
export function detachedWords(line: string): string[] | null {
  const detach = (word: string): string =>
    word.length < SHORTEST_SHARED_SLICE ? word : Buffer.from(word, 'latin1').toString('latin1');
  return splitWords(line)?.map(detach) ?? null;
}

function wordsOf(line: string, player: Player): string[] {
  const words = REMARK.test(line) ? [] : detachedWords(line);
  if (words === null) player.reject(showLine(line), 'its quotes are unbalanced, or one is not followed by a space');
  return words ?? [];
}

export function scriptReader(player: Player): LineReader {
  let ended = false;
  /** In a copied session, the lines without a prompt are the server's replies. */
  let isTranscript = false;
  let metLookalike = false;
  return (text) => {
    if (ended) return;
    const line = text.startsWith(BYTE_ORDER_MARK) ? text.slice(BYTE_ORDER_MARK.length) : text;
    const prompt = PROMPT.exec(line)?.[0] ?? '';
    isTranscript ||= prompt !== '';
    if (isTranscript && prompt === '') return;
    if (!metLookalike && hasLookalike(line) && !REMARK.test(line)) {
      metLookalike = true;
      player.warn(`${player.place()} has a no-break space or a curly quote, which is data to redis-cli and was kept.`);
    }
    const words = wordsOf(line.slice(prompt.length), player);
    if (words.length === 0 || CLIENT_ONLY.test(words[0])) return;
    if (ENDS_SESSION.test(words[0])) {
      ended = true;
    } else if (words.length > 1 && /^[1-9]\d*$/.test(words[0])) {
      repeat(Number(words[0]), words.slice(1), player);
    } else {
      player.run(words);
    }
  };
}

/** `3 INCR counter` runs the command three times. A refusal changes nothing, so it would only come again. */
function repeat(times: number, args: string[], player: Player): void {
  if (times > MOST_REPEATS) throw new DamagedInput(`${player.place()}: over ${MOST_REPEATS} repeats are asked for.`);
  for (let left = times; left > 0; left--) if (player.run(args) instanceof CommandError) return;
}

/** Between commands in RESP there may be inline commands, and an append-only file's annotations. */
export function annotationReader(player: Player): LineReader {
  return (line, isWhole) => {
    const seconds = TIMESTAMP.exec(line)?.[1];
    if (seconds !== undefined) {
      if (isWhole) player.setClock(Number(seconds) * MILLISECONDS);
    } else if (!isWhole && /^\0+$/.test(line)) {
      player.warn(`${player.place()}: the file ends in ${line.length} zero bytes, as it may after a crash.`);
    } else if (NOT_INLINE.test(line) || line.startsWith('*')) {
      throw new DamagedInput(`${player.place()}: a command should begin here, not ${showLine(line)}.`);
    } else if (!isWhole && line.trim() !== '') {
      player.cutOff(line.length);
    } else {
      const words = wordsOf(line, player);
      if (words.length > 0) player.run(words);
    }
  };
}
