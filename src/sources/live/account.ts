/** Splits the nodes' `used_memory` into the data that we measured, what INFO tells of the rest, and a remainder. */
import type { MemoryAccount } from '../../memory/live-facts.js';
import type { ServerInfo } from './server-info.js';

function sum(values: readonly (number | null)[]): number | null {
  const known = values.filter((value) => value !== null);
  return known.length === 0 ? null : known.reduce((total, value) => total + value, 0);
}

export function accountFor(nodes: readonly ServerInfo[], data: number, keyspaceTables: number): MemoryAccount | null {
  if (nodes.some((info) => info.number('used_memory') === null)) return null;
  const total = (...names: string[]): number | null =>
    sum(nodes.flatMap((info) => names.map((name) => info.number(name))));
  const usedMemory = total('used_memory') as number;
  const told = {
    data,
    keyspaceTables,
    clients: total('mem_clients_normal', 'mem_clients_slaves'),
    replicationBacklog:
      total('mem_replication_backlog') ??
      sum(nodes.map((info) => (info.number('repl_backlog_active') ? info.number('repl_backlog_size') : 0))),
    // The Lua interpreter's own heap is not here: `used_memory` does not count it.
    scripts: total('used_memory_scripts'),
    aofBuffer: total('mem_aof_buffer'),
    clusterLinks: total('mem_cluster_links'),
    startup: total('used_memory_startup'),
  };
  const resident = total('used_memory_rss') || null;
  return {
    usedMemory,
    parts: { ...told, remainder: usedMemory - (sum(Object.values(told)) as number) },
    resident,
    fragmentation:
      resident === null
        ? null
        : {
            total: resident - usedMemory,
            insidePages: total('allocator_frag_bytes'),
            keptPages: total('allocator_rss_bytes'),
          },
  };
}
