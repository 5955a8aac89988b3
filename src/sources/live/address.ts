/**
 * The address of a live server, as redis-cli and the common clients write it. Nothing here repeats a password.
 *
 *     redis[s]://[[user:]password@]host[:port][/db]        redis+unix://[[user:]password@]/path[?db=N]
 */
import { AnatomyError } from '../../base/error.js';
import { printable } from '../../base/text.js';

export type Endpoint = { readonly host: string; readonly port: number } | { readonly path: string };

export interface Address {
  readonly endpoint: Endpoint;
  readonly tls: boolean;
  readonly username?: string;
  readonly password?: string;
  readonly db?: number;
}

export const DEFAULT_HOST = '127.0.0.1';
export const DEFAULT_PORT = 6379;
export const HIGHEST_PORT = 65535;
const SCHEME = /^((?:redis|valkey)s?|(?:redis\+)?unix):\/\//i;
const FORM = 'The form is redis://[[user:]password@]host[:port][/db].';

export const isLiveUrl = (name: string): boolean => SCHEME.test(name);

/** Any source's name without the parts of a URL that may hold a password, also where the scheme is mistyped. */
export function withoutPassword(name: string): string {
  const parts = /^([a-z][a-z\d+.-]+:\/+)(.*)$/is.exec(name);
  if (!parts) return name;
  const [, scheme, rest] = parts;
  const beforeQuery = rest.replace(/[?&]password=.*$/s, '');
  return scheme + beforeQuery.slice(beforeQuery.lastIndexOf('@') + 1).replace(/\?.*$/s, '');
}

export function labelOf(endpoint: Endpoint): string {
  if ('path' in endpoint) return printable(endpoint.path);
  return printable(`${endpoint.host.includes(':') ? `[${endpoint.host}]` : endpoint.host}:${endpoint.port}`);
}

/** People paste passwords with a bare % in them, so what is no valid escape stays as it is. */
function unescaped(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

function credentialsIn(userinfo: string): { username?: string; password?: string } {
  const colon = userinfo.indexOf(':');
  return {
    username: unescaped(userinfo.slice(0, Math.max(colon, 0))) || undefined,
    password: unescaped(userinfo.slice(colon + 1)) || undefined,
  };
}

function databaseIn(text: string | null | undefined): number | undefined {
  if (!text) return undefined;
  if (!/^\d{1,9}$/.test(text)) throw new AnatomyError(`The database in the server's URL is not a number. ${FORM}`);
  return Number(text);
}

export function parseAddress(url: string): Address {
  const scheme = SCHEME.exec(url);
  if (!scheme) throw new AnatomyError(`${printable(withoutPassword(url))} is not a server's URL. ${FORM}`);
  const rest = url.slice(scheme[0].length).trimEnd();
  // The last @ ends the password, so that one with an unescaped @, / or # still works.
  const at = rest.replace(/[?&]password=.*$/s, '').lastIndexOf('@');
  const [place, ...queryParts] = rest.slice(at + 1).split('?');
  const query = new URLSearchParams(queryParts.join('?'));
  const written = credentialsIn(rest.slice(0, Math.max(at, 0)));
  const username = written.username ?? query.get('username') ?? undefined;
  const password = written.password ?? query.get('password') ?? undefined;
  const kind = scheme[1].toLowerCase();
  if (kind.endsWith('unix')) {
    if (!place) throw new AnatomyError('The URL names no socket. The form is redis+unix:///path/to/redis.sock.');
    return { endpoint: { path: unescaped(place) }, tls: false, username, password, db: databaseIn(query.get('db')) };
  }
  const parts = /^(?:\[([\da-f:.]+)\]|([^\s:/[\]]*))(?::(\d{1,5}))?(?:\/([^/]*))?$/i.exec(place);
  const port = Number(parts?.[3] ?? DEFAULT_PORT);
  if (!parts || port < 1 || port > HIGHEST_PORT) {
    throw new AnatomyError(`The host or the port in the server's URL is not valid. ${FORM}`);
  }
  const endpoint = { host: parts[1] ?? (parts[2] || DEFAULT_HOST), port };
  const tls = kind === 'rediss' || kind === 'valkeys';
  return { endpoint, tls, username, password, db: databaseIn(parts[4] || query.get('db')) };
}

/** The URL that reports show. */
export function urlOf({ endpoint, tls, db }: Address): string {
  if ('path' in endpoint) return `redis+unix://${labelOf(endpoint)}${db === undefined ? '' : `?db=${db}`}`;
  return `${tls ? 'rediss' : 'redis'}://${labelOf(endpoint)}${db === undefined ? '' : `/${db}`}`;
}
