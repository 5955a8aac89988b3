/** From a URL to the open nodes behind it. */
import { AnatomyError } from '../../base/error.js';
import type { SourceOptions } from '../options.js';
import { accessFor } from './access.js';
import { parseAddress, urlOf } from './address.js';
import { type LiveNode, openNode } from './node.js';
import { discover, type Shard, type Topology } from './topology.js';

export const REPORT_THE_REST = 'Add --partial to report what can be read.';

export interface Deployment {
  /** The URL without credentials. */
  readonly name: string;
  readonly topology: Topology;
  /** The one database that was asked for. */
  readonly db: number | undefined;
  readonly nodes: readonly LiveNode[];
  /** With `partial`, the shards that could not be opened, and why. */
  readonly unreachable: readonly { readonly shard: Shard; readonly message: string }[];
  /** The clock in Unix milliseconds: the user's, or else the server's. */
  readonly now: number;
  close(): void;
}

/** Opens the shards that `wanted` picks, side by side. */
export async function openDeployment(
  url: string,
  { live = {}, target, partial, now }: SourceOptions,
  wanted: (shard: Shard) => boolean = () => true,
): Promise<Deployment> {
  const address = parseAddress(url);
  const db = live.db ?? address.db;
  const access = accessFor(address, live);
  const name = urlOf({ ...address, db, tls: access.tls !== undefined });
  const topology = await discover(address.endpoint, access, live);
  const shards = topology.shards.filter(wanted);
  if (shards.length === 0) throw new AnatomyError(`No node of ${name} serves the key's slot.`);
  const outcomes = await Promise.allSettled(shards.map((shard) => openNode(shard, access, target)));
  const nodes = outcomes.flatMap((outcome) => (outcome.status === 'fulfilled' ? [outcome.value] : []));
  const close = (): void => {
    for (const node of nodes) node.connection.close();
  };
  try {
    const unreachable = outcomes.flatMap((outcome, at) => {
      if (outcome.status === 'fulfilled') return [];
      if (!(outcome.reason instanceof AnatomyError)) throw outcome.reason;
      return [{ shard: shards[at], message: outcome.reason.message }];
    });
    const complaints = unreachable.map(({ message }) => message).join(' ');
    if (nodes.length === 0) throw new AnatomyError(complaints);
    if (complaints && !partial) throw new AnatomyError(`${complaints} ${REPORT_THE_REST}`);
    for (const { connection } of nodes) {
      const refusal = db === undefined ? null : await connection.select(db);
      if (refusal) throw connection.refused(`database ${db}`, refusal);
    }
    const narrowed = nodes.map((node) => ({
      ...node,
      databases: node.databases.filter((each) => db === undefined || each.db === db),
    }));
    return { name, topology, db, nodes: narrowed, unreachable, now: now ?? Date.now() + nodes[0].clockOffset, close };
  } catch (cause) {
    close();
    throw cause;
  }
}
