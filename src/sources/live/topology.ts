/** Finds the nodes to read, from the one that was named: itself, a Sentinel's primary, or each shard of a cluster. */
import { AnatomyError } from '../../base/error.js';
import { printable } from '../../base/text.js';
import { SLOT_COUNT } from '../../encodings/key-slot.js';
import type { LiveFacts } from '../../memory/live-facts.js';
import type { Access } from './access.js';
import { DEFAULT_HOST, type Endpoint, labelOf } from './address.js';
import { Connection, LoginError } from './connection.js';
import type { LiveOptions } from './options.js';
import { ServerInfo } from './server-info.js';
import { type Answer, fieldsOf, Refusal } from './wire.js';

export interface Shard {
  readonly endpoint: Endpoint;
  /** The first and last slot of each range that it serves. Null outside a cluster. */
  readonly ranges: [number, number][] | null;
}

export interface Topology {
  readonly kind: LiveFacts['topology'];
  readonly shards: Shard[];
  readonly warnings: string[];
}

function replicaOf(primary: Endpoint, replicas: Endpoint[]): Endpoint {
  if (replicas.length > 0) return replicas[0];
  throw new AnatomyError(`${labelOf(primary)} has no working replica. Leave out --replicas to read from the primary.`);
}

const replicasIn = (info: ServerInfo): Endpoint[] =>
  info
    .numbered('slave')
    .filter(({ values }) => values.state === 'online')
    .map(({ values }) => ({ host: values.ip, port: Number(values.port) }));

async function clusterBehind(seed: Connection, options: LiveOptions): Promise<Topology> {
  const answer = await seed.call('CLUSTER', 'SLOTS');
  if (answer instanceof Refusal) {
    throw seed.refused('CLUSTER SLOTS', answer, 'Allow it, or name each node with --single-node.');
  }
  const seedHost = 'host' in seed.endpoint ? seed.endpoint.host : DEFAULT_HOST;
  // A node that does not know its own address leaves it empty.
  const endpointOf = ([host, port]: Answer[]): Endpoint => ({ host: `${host || seedHost}`, port: Number(port) });
  const shards = new Map<string, Shard>();
  let covered = 0;
  const ranges = (answer as [number, number, ...Answer[][]][]).sort((a, b) => a[0] - b[0]);
  for (const [first, last, ...nodes] of ranges) {
    const [primary, ...replicas] = nodes.map(endpointOf);
    const shard = shards.get(labelOf(primary)) ?? {
      endpoint: options.replicas ? replicaOf(primary, replicas) : primary,
      ranges: [],
    };
    shard.ranges?.push([first, last]);
    shards.set(labelOf(primary), shard);
    covered += last - first + 1;
  }
  if (covered === 0) throw new AnatomyError(`${seed.label} is in cluster mode, but no node serves a slot yet.`);
  const warnings = covered < SLOT_COUNT ? [`No node serves ${SLOT_COUNT - covered} of the cluster's slots.`] : [];
  return { kind: 'cluster', shards: [...shards.values()], warnings };
}

async function primaryBehind(sentinel: Connection, options: LiveOptions): Promise<Topology> {
  const ask = async (...words: string[]): Promise<Map<string, Answer>[]> => {
    const answer = await sentinel.call('SENTINEL', ...words);
    if (answer instanceof Refusal) throw sentinel.refused(`SENTINEL ${words[0]}`, answer);
    return (answer as Answer[]).map(fieldsOf);
  };
  const endpointOf = (node: Map<string, Answer>): Endpoint => ({
    host: `${node.get('ip')}`,
    port: Number(node.get('port')),
  });
  const watched = await ask('MASTERS');
  const names = watched.map((node) => `${node.get('name')}`);
  const name = options.sentinel ?? (names.length === 1 ? names[0] : null);
  if (name === null || !names.includes(name)) {
    const list = printable(names.join(', ')) || 'nothing';
    throw new AnatomyError(`${sentinel.label} is a Sentinel that watches ${list}. Name one with --sentinel.`);
  }
  let endpoint = endpointOf(watched[names.indexOf(name)]);
  if (options.replicas) {
    const working = (await ask('SLAVES', name)).filter(
      (node) => node.get('flags') === 'slave' && node.get('master-link-status') === 'ok',
    );
    endpoint = replicaOf(endpoint, working.map(endpointOf));
  }
  return { kind: 'sentinel', shards: [{ endpoint, ranges: null }], warnings: [] };
}

/** A Sentinel has users of its own, or none, so the data nodes' credentials are only a first guess. */
async function openSeed(endpoint: Endpoint, access: Access, options: LiveOptions): Promise<Connection> {
  const anonymous = { ...access, username: undefined, password: options.sentinelPassword };
  if (options.sentinelPassword !== undefined) return Connection.open(endpoint, anonymous);
  try {
    return await Connection.open(endpoint, access);
  } catch (cause) {
    if (!(cause instanceof LoginError) || options.sentinel === undefined) throw cause;
    return Connection.open(endpoint, anonymous).catch(() => {
      throw new AnatomyError(`${cause.message} A Sentinel's own password goes in --sentinel-pass.`);
    });
  }
}

export async function discover(endpoint: Endpoint, access: Access, options: LiveOptions): Promise<Topology> {
  const seed = await openSeed(endpoint, access, options);
  try {
    const info = await ServerInfo.ask(seed);
    if (info.mode === 'sentinel') return await primaryBehind(seed, options);
    if (options.sentinel !== undefined) throw new AnatomyError(`${seed.label} is no Sentinel. Leave out --sentinel.`);
    const clustered = info.mode === null ? Array.isArray(await seed.call('CLUSTER', 'SLOTS')) : info.mode === 'cluster';
    if (clustered && !options.singleNode) return await clusterBehind(seed, options);
    const chosen = options.replicas && !info.isReplica ? replicaOf(endpoint, replicasIn(info)) : endpoint;
    return { kind: 'single', shards: [{ endpoint: chosen, ranges: null }], warnings: [] };
  } finally {
    seed.close();
  }
}
