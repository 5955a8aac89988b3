/** `INFO`. It has the fields that clients read on connecting, and the figures that the engine really has. */
import { formatBytes } from '../base/figures.js';
import type { Arguments } from '../engine/arguments.js';
import type { Engine } from '../engine/engine.js';
import { keyRecords } from '../engine/records.js';
import { TextReply } from '../engine/reply.js';
import { keyspaceTotals } from '../engine/totals.js';
import type { Profile } from '../target/profile.js';
import type { Server } from './server.js';

type Fields = Readonly<Record<string, string | number>>;

const MILLISECONDS = 1000;
/** Valkey states this as its `redis_version`, for the sake of clients that check one. */
const LAST_SHARED_VERSION = '7.2.4';
const EVERY_SECTION = ['all', 'default', 'everything'];

export function identityOf({ name, verifiedAgainst }: Profile): { family: string; version: string } {
  const [family, release] = name.split('-');
  return { family, version: verifiedAgainst.startsWith(release) ? verifiedAgainst : `${release}.0` };
}

function serverFields({ engine, port, startedAt }: Server): Fields {
  const { family, version } = identityOf(engine.profile);
  const versions: Fields =
    family === 'redis'
      ? { redis_version: version }
      : { redis_version: LAST_SHARED_VERSION, server_name: family, [`${family}_version`]: version };
  return {
    ...versions,
    redis_mode: 'standalone',
    executable: 'redis-anatomy',
    arch_bits: 64,
    process_id: process.pid,
    tcp_port: port,
    uptime_in_seconds: Math.floor((engine.now - startedAt) / MILLISECONDS),
  };
}

/** `used_memory` is the growth over an empty server, as in every report. It takes a walk over all keys. */
function memoryFields(engine: Engine): Fields {
  let dataset = 0;
  for (const record of keyRecords(engine)) dataset += record.cost.allocated;
  const used = Math.round(dataset + keyspaceTotals(engine).keyspaceTables);
  return {
    used_memory: used,
    used_memory_human: formatBytes(used).replace(/ |iB/g, ''),
    used_memory_startup: 0,
    used_memory_dataset: Math.round(dataset),
    maxmemory: engine.settings.maxmemory,
    maxmemory_policy: engine.settings.maxmemoryPolicy,
    mem_allocator: engine.target.allocator.name,
  };
}

function keyspaceFields(engine: Engine): Fields {
  const used = engine.databases().filter((db) => db.size > 0);
  return Object.fromEntries(
    used.map((db) => [`db${db.index}`, `keys=${db.size},expires=${db.expires.size},avg_ttl=0`]),
  );
}

const SECTIONS: Readonly<Record<string, (server: Server) => Fields>> = {
  Server: serverFields,
  Clients: ({ clients, limits }) => ({
    connected_clients: clients.size,
    maxclients: limits.clients,
    blocked_clients: [...clients.values()].filter((client) => client.isBlocked).length,
  }),
  Memory: ({ engine }) => memoryFields(engine),
  Persistence: () => ({ loading: 0, rdb_bgsave_in_progress: 0, aof_enabled: 0 }),
  Stats: ({ stats, engine }) => ({
    total_connections_received: stats.connections,
    total_commands_processed: stats.commands,
    rejected_connections: stats.refused,
    expired_keys: engine.expired.keys,
    evicted_keys: 0,
  }),
  Replication: () => ({ role: 'master', connected_slaves: 0 }),
  Cluster: () => ({ cluster_enabled: 0 }),
  Keyspace: ({ engine }) => keyspaceFields(engine),
};

export function info(server: Server, args: Arguments): TextReply {
  const asked = args.slice(1).map((name) => name.toLowerCase());
  const wantsAll = asked.length === 0 || asked.some((name) => EVERY_SECTION.includes(name));
  const sections = Object.entries(SECTIONS)
    .filter(([title]) => wantsAll || asked.includes(title.toLowerCase()))
    .map(([title, fieldsOf]) => {
      const lines = Object.entries(fieldsOf(server)).map(([name, value]) => `${name}:${value}\r\n`);
      return `# ${title}\r\n${lines.join('')}`;
    });
  return new TextReply(sections.join('\r\n'));
}
