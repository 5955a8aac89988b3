/** One node, connected and ready to be asked about keys, with all that it has said of itself. */
import type { DatabaseCount } from '../../memory/scan-summary.js';
import { type OwnTarget, resolveTarget } from '../../target/resolve.js';
import { MEMORY_SETTING_NAMES } from '../../target/setting-specs.js';
import type { Target, TargetRequest } from '../../target/target.js';
import type { Access } from './access.js';
import { findAllocator } from './allocator-probe.js';
import { Connection } from './connection.js';
import { allowed, findQuestions, type Questions } from './questions.js';
import { databasesOf, ServerInfo } from './server-info.js';
import type { Shard } from './topology.js';
import { encode, fieldsOf } from './wire.js';

export interface LiveNode {
  readonly shard: Shard;
  readonly connection: Connection;
  readonly info: ServerInfo;
  readonly questions: Questions;
  readonly databases: readonly DatabaseCount[];
  /** The server as it is, with the user's word for whatever it would not tell. */
  readonly own: Target;
  /** What the figures are for. The same object as `own`, unless the user asked for another server or setting. */
  readonly target: Target;
  /** The server's clock less ours, in milliseconds. */
  readonly clockOffset: number;
  readonly warnings: readonly string[];
}

const NATIVE_BITS = 64;

/** Asks for each setting by name: one pattern for all would also fetch the passwords. Null if CONFIG is refused. */
async function configOf(connection: Connection): Promise<Record<string, string> | null> {
  if (!Array.isArray(await connection.call('CONFIG', 'GET', 'maxmemory'))) return null;
  const commands = MEMORY_SETTING_NAMES.map((name) => encode('CONFIG', 'GET', name));
  const answers = await connection.pipeline(commands.join(''), commands.length);
  return Object.fromEntries(
    answers.flatMap((answer) => [...fieldsOf(answer)]).map(([name, text]) => [name, `${text}`]),
  );
}

function configInInfo(info: ServerInfo, clustered: boolean): Record<string, string> {
  return {
    maxmemory: info.text('maxmemory') ?? '0',
    'maxmemory-policy': info.text('maxmemory_policy') ?? 'noeviction',
    'cluster-enabled': clustered ? 'yes' : 'no',
  };
}

async function clockOffsetOf(connection: Connection): Promise<number> {
  const before = Date.now();
  const time = await connection.call('TIME');
  if (!Array.isArray(time)) return 0;
  const theirs = Number(time[0]) * 1000 + Math.floor(Number(time[1]) / 1000);
  // A time between our two readings shows no difference at all.
  return theirs - Math.min(Math.max(theirs, before), Date.now());
}

const isSameTarget = (a: Target, b: Target): boolean =>
  a.profile === b.profile &&
  a.allocator.name === b.allocator.name &&
  JSON.stringify(a.settings) === JSON.stringify(b.settings);

interface Told {
  readonly said: OwnTarget;
  readonly hasConfig: boolean;
}

function doubtsAbout({ connection, info, questions, own }: LiveNode, told: Told, request: TargetRequest): string[] {
  const refused = [
    allowed(questions.usage) || own.profile.usage === null ? '' : 'MEMORY USAGE',
    allowed(questions.encoding) ? '' : 'OBJECT',
    allowed(questions.dump) ? '' : 'DUMP',
  ].filter(Boolean);
  const policy = own.settings.maxmemoryPolicy;
  const evicts = own.settings.maxmemory > 0 && /-l[rf]u$/.test(policy);
  const allocator = info.text('mem_allocator') ?? 'allocator';
  return [
    told.said.server === null &&
      request.server === undefined &&
      `The server does not tell its version, so figures are for ${own.profile.name}. Name it with --server.`,
    told.said.allocator === null &&
      request.allocator === undefined &&
      `The size classes of the server's ${allocator} are unknown, so the bundled jemalloc's are assumed. Choose with --allocator.`,
    (info.number('arch_bits') ?? NATIVE_BITS) !== NATIVE_BITS &&
      'The server is a 32-bit build. Figures are for 64 bits.',
    !told.hasConfig &&
      'The server refuses CONFIG. Keys are sized as they are stored; figures for another target start from the default limits.',
    refused.length > 0 && `The server refuses ${refused.join(' and ')}. Each key's "method" says how it was sized.`,
    !allowed(questions.expiry) && 'The server refuses PTTL, so every key is sized as if it had no TTL.',
    !connection.noTouch &&
      `CLIENT NO-TOUCH is not available, so the scan resets the idle times and raises the LFU counters of the keys that it measures${evicts ? `, which sways ${policy} eviction. Use --replicas or --sample to spare them` : ''}.`,
  ].filter((doubt) => doubt !== false);
}

async function acquaint(connection: Connection, shard: Shard, request: TargetRequest): Promise<LiveNode> {
  const info = await ServerInfo.ask(connection);
  const clustered = shard.ranges !== null || info.mode === 'cluster';
  await connection.prepare(clustered, info.text('run_id'));
  const config = await configOf(connection);
  const allocator = await findAllocator(connection, info);
  const said = { server: info.server, allocator, config: { ...configInInfo(info, clustered), ...config } };
  const { target: asked, warnings } = resolveTarget(request, said);
  const gaps = {
    server: said.server === null ? request.server : undefined,
    allocator: allocator === null ? request.allocator : undefined,
  };
  const { target: own } = resolveTarget(gaps, said);
  const node: LiveNode = {
    shard,
    connection,
    info,
    questions: await findQuestions(connection, own.settings.maxmemoryPolicy.endsWith('lfu')),
    databases: await databasesOf(connection, info),
    own: isSameTarget(own, asked) ? asked : own,
    target: asked,
    clockOffset: await clockOffsetOf(connection),
    warnings,
  };
  return { ...node, warnings: [...warnings, ...doubtsAbout(node, { said, hasConfig: config !== null }, request)] };
}

export async function openNode(shard: Shard, access: Access, request: TargetRequest = {}): Promise<LiveNode> {
  const connection = await Connection.open(shard.endpoint, access);
  try {
    return await acquaint(connection, shard, request);
  } catch (cause) {
    connection.close();
    throw cause;
  }
}
