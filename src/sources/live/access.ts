/** What it takes to be let in to any node of one deployment: credentials, TLS material and patience. */
import { isIP } from 'node:net';
import { type ConnectionOptions, checkServerIdentity, createSecureContext } from 'node:tls';
import { AnatomyError } from '../../base/error.js';
import { readSmallFile } from '../../base/small-file.js';
import { LARGEST_SETTINGS_FILE } from '../../base/source-limits.js';
import { printable } from '../../base/text.js';
import type { Address } from './address.js';
import { DEFAULT_TIMEOUT_SECONDS, type LiveOptions, type TlsOptions } from './options.js';

export interface Access {
  readonly username?: string;
  readonly password?: string;
  readonly tls?: ConnectionOptions;
  readonly timeoutMs: number;
}

/** The longest delay that a timer takes. */
const LONGEST_TIMEOUT_MS = 2 ** 31 - 1;

function pemFile(path: string | undefined, flag: string): Buffer | undefined {
  if (path === undefined) return undefined;
  const pem = readSmallFile(path, LARGEST_SETTINGS_FILE, flag);
  if (pem.includes('-----BEGIN ')) return pem;
  throw new AnatomyError(`${flag}: ${printable(path)} is not a PEM file. Convert it with openssl.`);
}

function tlsFor({ endpoint }: Address, options: TlsOptions): ConnectionOptions {
  const ca = pemFile(options.ca, '--cacert');
  const cert = pemFile(options.cert, '--cert');
  // One file may hold both the certificate and its key.
  const key = pemFile(options.key, '--cert-key') ?? cert;
  const name = options.servername ?? ('host' in endpoint ? endpoint.host : 'localhost');
  try {
    return {
      secureContext: createSecureContext({ ca, cert, key }),
      servername: isIP(name) ? undefined : name,
      rejectUnauthorized: !options.insecure,
      // A cluster names its nodes by IP address, while their certificates often carry only the name that was typed.
      checkServerIdentity: (host, peer) => checkServerIdentity(host, peer) && checkServerIdentity(name, peer),
    };
  } catch (cause) {
    throw new AnatomyError(`--cert and --cert-key are no usable pair: ${(cause as Error).message}.`);
  }
}

export function accessFor(address: Address, options: LiveOptions): Access {
  return {
    username: options.username ?? address.username,
    password: options.password ?? address.password ?? (process.env.REDISCLI_AUTH || undefined),
    tls: address.tls || options.tls ? tlsFor(address, options.tls ?? {}) : undefined,
    timeoutMs: Math.min((options.timeout ?? DEFAULT_TIMEOUT_SECONDS) * 1000, LONGEST_TIMEOUT_MS),
  };
}
