/** The commands about a key that one node lets us use. Managed services and ACLs take some of them away. */
import { randomUUID } from 'node:crypto';
import { CLIENT_NAME, type Connection } from './connection.js';
import { beforeKey, bulk, Refusal } from './wire.js';
import { FIRST_SAMPLES, MOST_ELEMENTS } from './work-limits.js';

/** Encodes a command about a key. One that the node refuses gives null. */
export type Question = (key: string) => string | null;

export interface Questions {
  readonly type: Question;
  /** MEMORY USAGE with few samples, and with as many as is safe. */
  readonly firstUsage: Question;
  readonly usage: Question;
  readonly encoding: Question;
  /** The LFU counter where `countsFrequency`, else the idle time. */
  readonly access: Question;
  /** A Unix time where `expiryIsAbsolute`, else the milliseconds left. */
  readonly expiry: Question;
  readonly dump: Question;
  readonly countsFrequency: boolean;
  readonly expiryIsAbsolute: boolean;
}

const REFUSED: Question = () => null;
export const allowed = (question: Question): boolean => question !== REFUSED;

function question(before: string[], after: string[] = []): Question {
  const start = beforeKey(before, after.length);
  const end = after.map(bulk).join('');
  return (key) => start + bulk(key) + end;
}

/** A redirection, or a refusal of this one key, shows that the command itself was let through. */
const refusesCommand = ({ code, message }: Refusal): boolean =>
  code !== 'MOVED' && code !== 'ASK' && !/permissions to access/.test(message);

/** Tries each command on a key that does not exist. */
export async function findQuestions(connection: Connection, countsFrequency: boolean): Promise<Questions> {
  const wanted = [
    question(['TYPE']),
    question(['MEMORY', 'USAGE'], ['SAMPLES', `${FIRST_SAMPLES}`]),
    question(['MEMORY', 'USAGE'], ['SAMPLES', `${MOST_ELEMENTS}`]),
    question(['OBJECT', 'ENCODING']),
    question(['OBJECT', countsFrequency ? 'FREQ' : 'IDLETIME']),
    question(['PEXPIRETIME']),
    question(['PTTL']),
    question(['DUMP']),
  ];
  const absent = `${CLIENT_NAME}:${randomUUID()}`;
  const answers = await connection.pipeline(wanted.map((each) => each(absent)).join(''), wanted.length);
  const [type, firstUsage, usage, encoding, access, expiryTime, timeLeft, dump] = answers.map((answer, at) =>
    answer instanceof Refusal && refusesCommand(answer) ? REFUSED : wanted[at],
  );
  if (!allowed(type)) throw connection.refused('TYPE', answers[0] as Refusal, 'A scan needs SCAN and TYPE at least.');
  const expiryIsAbsolute = allowed(expiryTime);
  const expiry = expiryIsAbsolute ? expiryTime : timeLeft;
  return { type, firstUsage, usage, encoding, access, expiry, dump, countsFrequency, expiryIsAbsolute };
}
