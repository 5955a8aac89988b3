/** The flags for a live server, spelled as redis-cli spells them, and their translation to `LiveOptions`. */
import { type Command, InvalidArgumentError, Option } from 'commander';
import { AnatomyError } from '../base/error.js';
import { DEFAULT_HOST, DEFAULT_PORT, HIGHEST_PORT, labelOf, parseAddress } from '../sources/live/address.js';
import { DEFAULT_TIMEOUT_SECONDS, DEFAULT_WALK_LIMIT, type LiveOptions } from '../sources/live/options.js';

export interface LiveFlags {
  readonly host?: string;
  readonly port?: number;
  readonly socket?: string;
  readonly uri?: string;
  readonly user?: string;
  readonly pass?: string;
  readonly password?: string;
  readonly n?: number;
  readonly tls?: boolean;
  readonly cacert?: string;
  readonly cert?: string;
  readonly certKey?: string;
  readonly sni?: string;
  readonly insecure?: boolean;
  readonly replicas?: boolean;
  readonly singleNode?: boolean;
  readonly sentinel?: string;
  readonly sentinelPass?: string;
  readonly interval?: number;
  readonly rate?: number;
  readonly sample?: number;
  readonly walkLimit?: number;
  readonly timeout?: number;
  readonly resume?: string;
  /** The dataset flag, which is also redis-cli's name for a client certificate's key. */
  readonly key?: string;
}

function numberWhere(accepts: (value: number) => boolean, expected: string): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? Number.NaN : Number(text);
    if (!Number.isFinite(value) || !accepts(value)) throw new InvalidArgumentError(`It takes ${expected}.`);
    return value;
  };
}

const portNumber = numberWhere(
  (value) => Number.isInteger(value) && value > 0 && value <= HIGHEST_PORT,
  'a port number',
);
const database = numberWhere((value) => Number.isInteger(value) && value >= 0, 'a database number');
const pause = numberWhere((value) => value >= 0, 'seconds, such as 0.1');
const positive = numberWhere((value) => value > 0, 'a number above 0');
const elements = numberWhere((value) => Number.isInteger(value) && value > 0, 'a number of elements, or "all"');
const SHARE = 'a share such as 1% or 0.01';
const percentage = numberWhere((value) => value > 0 && value <= 100, SHARE);
// A bare 1 could mean 1% or everything.
const fraction = numberWhere((value) => value > 0 && value < 1, SHARE);
const share = (text: string): number => (text.endsWith('%') ? percentage(text.slice(0, -1)) / 100 : fraction(text));
const walkLimit = (text: string): number => (text === 'all' ? Number.MAX_SAFE_INTEGER : elements(text));

/** Takes `-h` for the host, so the command's help is `--help` alone. */
export function addLiveOptions(command: Command): Command {
  const options = [
    new Option('-h, --host <host>', `the server's host (${DEFAULT_HOST})`),
    new Option('-p, --port <port>', `its port (${DEFAULT_PORT})`).argParser(portNumber),
    new Option('-s, --socket <path>', 'its Unix socket').conflicts(['host', 'port']),
    new Option('-u, --uri <url>', 'its URL, the same as giving it as the source').conflicts(['host', 'port', 'socket']),
    new Option('--user <name>', 'the ACL user'),
    new Option('-a, --pass <password>', 'the password; REDISCLI_AUTH keeps it out of the process list'),
    new Option('-n <db>', 'scan this database only').argParser(database),
    new Option('--tls', 'connect with TLS, as rediss:// does'),
    new Option('--cacert <file>', "the authority that signed the server's certificate"),
    new Option('--cert <file>', 'a client certificate'),
    new Option('--cert-key <file>', 'its private key (--key works too)'),
    new Option('--sni <name>', "the name in the server's certificate"),
    new Option('--insecure', "do not verify the server's certificate"),
    new Option('--replicas', 'read from replicas'),
    new Option('--single-node', 'scan the named node, not its whole cluster'),
    new Option('--sentinel <name>', 'the primary to ask a Sentinel for'),
    new Option('--sentinel-pass <password>', "the Sentinel's own password, if it differs"),
    new Option('-i, --interval <seconds>', 'pause after every 1,000 keys').argParser(pause),
    new Option('--rate <keys>', 'at most this many keys a second on each node').argParser(positive),
    new Option('--sample <share>', 'measure a share of the keys, such as 1%').argParser(share),
    new Option('--walk-limit <n>', `elements read of a big key, or "all" (${DEFAULT_WALK_LIMIT})`).argParser(walkLimit),
    new Option('--timeout <seconds>', `how long to wait for a server (${DEFAULT_TIMEOUT_SECONDS})`).argParser(positive),
    new Option('--resume <cursor>', 'go on where an interrupted scan stopped'),
    new Option('--password <password>').hideHelp(),
    // These mean nothing here, and redis-cli's users type them from habit.
    new Option('-c').hideHelp(),
    new Option('--no-auth-warning').hideHelp(),
  ];
  command.helpOption('--help', 'show this help');
  for (const option of options) command.addOption(option.helpGroup('Live server:'));
  return command;
}

function urlFromFlags({ uri, socket, host, port }: LiveFlags): string | null {
  if (uri !== undefined) {
    parseAddress(uri);
    return uri;
  }
  if (socket !== undefined) return `redis+unix://${socket.split('/').map(encodeURIComponent).join('/')}`;
  if (host === undefined && port === undefined) return null;
  if (host !== undefined && !/^(?:[\w.-]+|[\da-f.]*:[\da-f.]*:[\da-f:.]*)$/i.test(host)) {
    throw new AnatomyError('-h takes a host name or an IP address alone. Give the port with -p, or a URL with -u.');
  }
  return `redis://${labelOf({ host: host ?? DEFAULT_HOST, port: port ?? DEFAULT_PORT })}`;
}

/** The sources named on the command line, and the server that `-h`, `-p`, `-s` or `-u` name. */
export function withLiveSource(names: readonly string[], flags: LiveFlags): string[] {
  const url = urlFromFlags(flags);
  return url === null ? [...names] : [...names, url];
}

export function liveOptionsOf(flags: LiveFlags): LiveOptions {
  const { cacert: ca, cert, sni: servername, insecure } = flags;
  const key = flags.certKey ?? (cert === undefined ? undefined : flags.key);
  const usesTls = flags.tls || [ca, cert, key, servername, insecure].some((value) => value !== undefined);
  return {
    username: flags.user,
    password: flags.pass ?? flags.password,
    db: flags.n,
    tls: usesTls ? { ca, cert, key, servername, insecure } : undefined,
    replicas: flags.replicas,
    singleNode: flags.singleNode,
    sentinel: flags.sentinel,
    sentinelPassword: flags.sentinelPass,
    interval: flags.interval,
    rate: flags.rate,
    sample: flags.sample,
    walkLimit: flags.walkLimit,
    timeout: flags.timeout,
    resume: flags.resume,
    interruptible: true,
  };
}
