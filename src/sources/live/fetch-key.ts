/** Fetches one key of a live server for a close look, within the same bounds as a scan. */
import { AnatomyError } from '../../base/error.js';
import { quote } from '../../base/text.js';
import { slotOfBytes } from '../../encodings/key-slot.js';
import type { KeyRecord } from '../../memory/key-record.js';
import type { Target } from '../../target/target.js';
import type { SourceOptions } from '../options.js';
import { openDeployment } from './deployment.js';
import { examinerOf, investigate } from './examine.js';
import { type Finding, hasAllBytes, payloadOf } from './finding.js';
import { pursue, type Setback } from './inquiry.js';
import { Recorder } from './recorder.js';
import type { Shard } from './topology.js';

export interface FetchedKey {
  /** The server's URL, without credentials. */
  readonly name: string;
  readonly target: Target;
  readonly now: number;
  /** The row that a scan gives: the key as the server holds it, which a RESTORE of `payload` may lay out otherwise. */
  readonly record: KeyRecord;
  /** The value as DUMP gives it, made from its elements where need be. Null if only MEMORY USAGE was to be had. */
  readonly payload: Buffer | null;
  /** False if the walk limit cut the value short. `payload` then holds only the elements, or bytes, that were read. */
  readonly whole: boolean;
  readonly warnings: string[];
}

const SETBACKS: Readonly<Record<Exclude<Setback, 'vanished'>, string>> = {
  changed: 'keeps changing its type',
  moved: 'is moving to another node. Try again',
  forbidden: 'may not be read by this user',
};

/** Null if there is no such key. The database is that of `options.live` or of the URL, or else 0. */
export async function fetchKey(url: string, key: Buffer, options: SourceOptions = {}): Promise<FetchedKey | null> {
  const slot = slotOfBytes(key, 0, key.length);
  const serves = ({ ranges }: Shard): boolean => ranges?.some(([first, last]) => first <= slot && slot <= last) ?? true;
  const deployment = await openDeployment(url, options, serves);
  try {
    const { name, now, db = 0, nodes } = deployment;
    const [node] = nodes;
    const refusal = await node.connection.select(db);
    if (refusal) throw node.connection.refused(`database ${db}`, refusal);
    const results: (Finding | Setback)[] = [];
    const inquiry = investigate(examinerOf(node, options.live ?? {}, true), key.toString('latin1'));
    await pursue(node.connection, [inquiry], { finished: (result) => results.push(result), rest: async () => {} });
    const [finding] = results;
    if (finding === 'vanished') return null;
    if (typeof finding === 'string') throw new AnatomyError(`${name}: the key ${quote(key)} ${SETBACKS[finding]}.`);
    const recorder = new Recorder(node, now);
    const reason = recorder.take(db, finding);
    if (reason !== null) throw new AnatomyError(`${name}: the key ${quote(key)} cannot be sized: ${reason}.`);
    return {
      name,
      target: node.target,
      now,
      record: recorder.record,
      payload: payloadOf(finding, node.own.profile),
      whole: hasAllBytes(finding),
      warnings: [...node.warnings],
    };
  } finally {
    deployment.close();
  }
}
