/** How to reach a live server and how gently to scan it. Plain data. What is given here wins over the URL. */
export interface LiveOptions {
  readonly username?: string;
  /** By default the URL's, else the REDISCLI_AUTH environment variable. */
  readonly password?: string;
  /** The one database to scan. By default the URL's, else all of them. */
  readonly db?: number;
  readonly tls?: TlsOptions;
  /** Read from a replica of each primary. */
  readonly replicas?: boolean;
  /** Scan the named node alone, even if it is part of a cluster. */
  readonly singleNode?: boolean;
  /** The primary's name, where the address is a Sentinel that watches several. */
  readonly sentinel?: string;
  readonly sentinelPassword?: string;
  /** Seconds to pause after every thousand keys. */
  readonly interval?: number;
  /** Keys a second, on each node. */
  readonly rate?: number;
  /** The share of keys to measure, above 0 and up to 1. */
  readonly sample?: number;
  /** A key with more elements than this is sized from that many of them. */
  readonly walkLimit?: number;
  /** Seconds to wait for a connection or an answer. */
  readonly timeout?: number;
  /** The cursor that an interrupted scan printed. */
  readonly resume?: string;
  /**
   * Only this many of the largest keys of each type are wanted. On a large server, keys that cannot be among them are
   * then skimmed: not visited, but added up by type in `LiveFacts.skimmed`.
   */
  readonly top?: number;
  /** End the scan at Ctrl-C with what it has, in place of ending the process. */
  readonly interruptible?: boolean;
}

export interface TlsOptions {
  /** Paths of PEM files. */
  readonly ca?: string;
  readonly cert?: string;
  readonly key?: string;
  /** The name to send and to expect in the certificate. */
  readonly servername?: string;
  /** Accept any certificate. */
  readonly insecure?: boolean;
}

export const DEFAULT_WALK_LIMIT = 100_000;
export const DEFAULT_TIMEOUT_SECONDS = 10;
