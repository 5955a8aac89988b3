/** What a node says of itself in INFO, or in HELLO where INFO is refused. */
import type { DatabaseCount } from '../../memory/scan-summary.js';
import { DEFAULT_SETTINGS } from '../../target/settings.js';
import type { Connection } from './connection.js';
import { fieldsOf } from './wire.js';

export class ServerInfo {
  private constructor(private readonly fields: ReadonlyMap<string, string>) {}

  static parse(text: string): ServerInfo {
    return new ServerInfo(new Map([...text.matchAll(/^([^#:\r\n]+):(.*)$/gm)].map(([, name, value]) => [name, value])));
  }

  static async ask(connection: Connection): Promise<ServerInfo> {
    const info = await connection.call('INFO');
    if (typeof info === 'string') return ServerInfo.parse(info);
    const hello = fieldsOf(await connection.call('HELLO', 2));
    if (hello.size === 0) return ServerInfo.parse('');
    const version = `${hello.get('server')}_version:${hello.get('version')}`;
    return ServerInfo.parse(`${version}\nredis_mode:${hello.get('mode')}\nrole:${hello.get('role')}`);
  }

  text(name: string): string | null {
    return this.fields.get(name) ?? null;
  }

  number(name: string): number | null {
    const value = Number(this.fields.get(name));
    return Number.isFinite(value) ? value : null;
  }

  /** The lines named `prefix0`, `prefix1` and so on, each a list such as `keys=3,expires=1`. */
  numbered(prefix: string): { index: number; values: Record<string, string> }[] {
    return [...this.fields]
      .filter(([name]) => name.startsWith(prefix) && /^\d+$/.test(name.slice(prefix.length)))
      .map(([name, list]) => ({
        index: Number(name.slice(prefix.length)),
        values: Object.fromEntries(list.split(',').map((pair) => pair.split('='))),
      }));
  }

  /** Such as `redis-7.2.6`. Valkey also states the Redis version that it stays compatible with. */
  get server(): string | null {
    const family = ['valkey', 'redis'].find((name) => this.fields.has(`${name}_version`));
    return family ? `${family}-${this.text(`${family}_version`)}` : null;
  }

  /** `standalone`, `cluster` or `sentinel`. */
  get mode(): string | null {
    return this.text('redis_mode') ?? this.text('server_mode') ?? (this.number('cluster_enabled') ? 'cluster' : null);
  }

  get mayHaveFieldTtls(): boolean {
    const counts = this.numbered('db').map(({ values }) => values.subexpiry ?? values.keys_with_volatile_items);
    return counts.length === 0 || counts.some((count) => count !== '0');
  }

  get isReplica(): boolean {
    return ['slave', 'replica'].includes(this.text('role') ?? '');
  }
}

/** The databases that hold keys. Without INFO each is tried in turn, and its count of expiries is unknown. */
export async function databasesOf(connection: Connection, info: ServerInfo): Promise<DatabaseCount[]> {
  if (info.number('used_memory') !== null) {
    return info
      .numbered('db')
      .map(({ index, values }) => ({ db: index, keys: Number(values.keys), expires: Number(values.expires) }));
  }
  const databases: DatabaseCount[] = [];
  // A proxy may accept every number, so the search ends after as many empty databases as a server has by default.
  for (let db = 0, empty = 0; empty <= DEFAULT_SETTINGS.databases && !(await connection.select(db)); db++) {
    const size = await connection.call('DBSIZE');
    empty = typeof size === 'number' && size > 0 ? 0 : empty + 1;
    if (size !== 0) databases.push({ db, keys: typeof size === 'number' ? size : 0, expires: 0 });
  }
  return databases;
}
