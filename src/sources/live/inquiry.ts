/**
 * The questions about one key depend on the answers before them, so each key is a generator that yields its next
 * request. Many of them run side by side, and their requests share a write.
 */
import type { Connection } from './connection.js';
import { type Answer, encode, Refusal } from './wire.js';
import { BATCH_WORK } from './work-limits.js';

export interface Request {
  /** Encoded commands. Null stands for one that the server would refuse, and is answered with null. */
  readonly commands: readonly (string | null)[];
  /** About how many bytes the server has to serialize or visit. */
  readonly work: number;
}

export type Inquiry<Result> = Generator<Request, Result, Answer[]>;

/** Why a key could not be measured. */
export type Setback = 'vanished' | 'changed' | 'moved' | 'forbidden';

/** Ends an inquiry early. It is no `Error`, since on a busy server it is too common to be worth a stack trace. */
export class Interruption {
  constructor(readonly setback: Setback) {}
}

export function setbackOf({ code }: Refusal): Setback {
  if (code === 'MOVED' || code === 'ASK') return 'moved';
  return code === 'WRONGTYPE' ? 'changed' : 'forbidden';
}

/** An answer that the inquiry cannot do without. */
export function needed(answer: Answer): Answer {
  if (answer instanceof Refusal) throw new Interruption(setbackOf(answer));
  if (answer === null) throw new Interruption('vanished');
  return answer;
}

/** One command, whose answer is needed. */
export function* ask(work: number, ...words: (string | number)[]): Inquiry<Answer> {
  const [answer] = yield { commands: [encode(...words)], work };
  return needed(answer);
}

interface Pending {
  readonly index: number;
  readonly request: Request;
  /** How many of the inquiry's requests have been answered. */
  readonly round: number;
}

export interface Listener<Result> {
  finished(result: Result, index: number): void;
  /** Awaited after each write, with the number of requests in it that were steps of a walk. */
  rest(steps: number): Promise<void>;
}

/** An inquiry that has had this many answers is walking. */
const REQUESTS_BEFORE_A_WALK = 2;
/** From here on a walk holds so much that the others wait for its end. */
const REQUESTS_OF_A_LONG_WALK = 10;

/** Runs the inquiries to their ends. Those under way come first, so few hold their half-read keys at one time. */
export async function pursue<Result>(
  connection: Connection,
  inquiries: readonly Inquiry<Result>[],
  listener: Listener<Result>,
): Promise<void> {
  let underWay: Pending[] = [];
  const advance = (index: number, answers: Answer[], round: number): void => {
    const { done, value } = inquiries[index].next(answers);
    if (done) listener.finished(value, index);
    else underWay.push({ index, request: value, round });
  };
  for (let started = 0; started < inquiries.length || underWay.length > 0; ) {
    let taken = 0;
    let commands = '';
    let count = 0;
    for (let work = 0; work < BATCH_WORK; taken++) {
      while (taken === underWay.length && started < inquiries.length) advance(started++, [], 0);
      if (taken === underWay.length) break;
      const { request, round } = underWay[taken];
      work += round < REQUESTS_OF_A_LONG_WALK ? request.work : BATCH_WORK;
      for (const command of request.commands) {
        if (command === null) continue;
        commands += command;
        count++;
      }
    }
    const answers = await connection.pipeline(commands, count);
    const batch = underWay.slice(0, taken);
    const waiting = underWay.slice(taken);
    let next = 0;
    underWay = [];
    for (const { index, request, round } of batch) {
      const own = request.commands.map((command) => (command === null ? null : answers[next++]));
      advance(index, own, round + 1);
    }
    underWay.push(...waiting);
    await listener.rest(batch.filter(({ round }) => round >= REQUESTS_BEFORE_A_WALK).length);
  }
}
