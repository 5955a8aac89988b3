/** One connection to one node, for one request at a time. It logs in, and reconnects when it is dropped. */
import { performance } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { Redis } from 'ioredis';
import { AnatomyError } from '../../base/error.js';
import { printable } from '../../base/text.js';
import type { Access } from './access.js';
import { type Endpoint, labelOf } from './address.js';
import { type Answer, exchange, Refusal } from './wire.js';

export const CLIENT_NAME = 'redis-anatomy';
const RETRY_DELAYS_MS = [50, 200, 750, 2000];
/** Errors with which a server says "not now". */
const PASSING_ERRORS = new Set(['LOADING', 'BUSY', 'TRYAGAIN', 'CLUSTERDOWN', 'MASTERDOWN']);
const NEEDS_NO_PASSWORD = /no password is set|without any password configured/;

/** The server wants a password, or another one. */
export class LoginError extends AnatomyError {}

/** A node that we were connected to has gone for good. */
export class LostNode extends AnatomyError {}

function adviceFor(cause: NodeJS.ErrnoException, usesTls: boolean): string {
  const text = `${cause.code} ${cause.message}`;
  if (/ALTNAME/.test(text)) return ' Give the name in the certificate with --sni.';
  if (/certificate required|handshake failure|unknown ca/i.test(text)) {
    return ' Give a client certificate that the server trusts, with --cert and --cert-key.';
  }
  if (/CERT|SIGNATURE/.test(text)) return " Give the certificate's authority with --cacert.";
  if (/Protocol error|Unknown RESP/i.test(text)) return ' Is it a Redis server?';
  if (!/ECONNRESET|EPIPE|ETIMEDOUT|closed|timed out|SSL/.test(text)) return '';
  return usesTls ? ' Check that it speaks TLS, and whether it wants --cert.' : ' If it speaks TLS, add --tls.';
}

/** The error that ioredis makes of an error reply, as opposed to a broken connection. */
const isReply = (cause: unknown): cause is Error => cause instanceof Error && cause.name === 'ReplyError';

/** Time that this process spends on other answers is no latency of the server. */
const idleMs = (): number => performance.eventLoopUtilization().idle;

export class Connection {
  readonly label: string;
  /** Whether the server has agreed to leave idle times and LFU counters alone. */
  noTouch = false;
  reconnections = 0;
  private client: Redis | null = null;
  /** ioredis rejects with "Connection is closed", and tells the cause as an event. */
  private lastError: Error | null = null;
  private db = 0;
  private busy = false;
  private readonly waiting: (() => void)[] = [];
  /** What ended the connection for good. */
  private failure: AnatomyError | null = null;
  private prepared: { readonly clustered: boolean; readonly runId: string | null } | null = null;

  private constructor(
    readonly endpoint: Endpoint,
    private readonly access: Access,
  ) {
    this.label = labelOf(endpoint);
  }

  static async open(endpoint: Endpoint, access: Access): Promise<Connection> {
    const connection = new Connection(endpoint, access);
    try {
      await connection.dial();
      return connection;
    } catch (thrown) {
      connection.close();
      if (thrown instanceof AnatomyError) throw thrown;
      const cause = (connection.lastError ?? thrown) as NodeJS.ErrnoException;
      const advice = adviceFor(cause, access.tls !== undefined);
      throw new AnatomyError(`Cannot reach ${connection.label}: ${connection.describe(cause)}.${advice}`);
    }
  }

  /** Readies the connection for reading keys, now and after every reconnection. */
  async prepare(clustered: boolean, runId: string | null): Promise<void> {
    this.prepared = { clustered, runId };
    await this.persist(() => this.introduce());
  }

  async select(db: number): Promise<Refusal | null> {
    if (db === this.db) return null;
    const answer = await this.call('SELECT', db);
    if (answer instanceof Refusal) return answer;
    this.db = db;
    return null;
  }

  /** One command about the server, with its answer as UTF-8 text. */
  call(name: string, ...words: (string | number)[]): Promise<Answer> {
    return this.persist(async () => this.unlessPassing([await this.send(name, ...words)])[0]);
  }

  /**
   * `count` encoded commands in one write. They are all reads, so after a drop they are simply sent again. Callers take
   * turns, and the next one's commands leave before this one has its answers, so that both ends work at once.
   */
  async pipeline(commands: string, count: number, timed?: (latencyMs: number) => void): Promise<Answer[]> {
    if (count === 0) return [];
    if (this.busy) await new Promise<void>((resolve) => this.waiting.push(resolve));
    this.busy = true;
    try {
      return await this.persist(async () => {
        const before = idleMs();
        const answers = await exchange((this.client as Redis).stream, commands, count, this.access.timeoutMs);
        timed?.(idleMs() - before);
        return this.unlessPassing(answers);
      });
    } finally {
      const next = this.waiting.shift();
      this.busy = next !== undefined;
      next?.();
    }
  }

  /** An error that names this node and what it refused. */
  refused(what: string, refusal: Refusal, advice = ''): AnatomyError {
    return new AnatomyError(`${this.label} refuses ${what}: ${this.describe(refusal)}.${advice && ` ${advice}`}`);
  }

  close(): void {
    // Ending politely would wait for a server that may be frozen.
    this.client?.stream?.destroy();
    this.client = null;
  }

  private async dial(): Promise<void> {
    const { tls, timeoutMs } = this.access;
    this.lastError = null;
    this.client = new Redis({
      ...this.endpoint,
      tls,
      protocol: 2,
      lazyConnect: true,
      enableReadyCheck: false,
      enableOfflineQueue: false,
      disableClientInfo: true,
      maintNotifications: 'disabled',
      retryStrategy: null,
      connectTimeout: timeoutMs,
      commandTimeout: timeoutMs,
    });
    this.client.on('error', (cause: Error) => {
      this.lastError ??= cause;
    });
    await this.client.connect();
    // Every request has a timer. Between requests, a source that is never scanned must not keep the process alive.
    this.client.stream.unref();
    await this.logIn();
  }

  private async logIn(): Promise<void> {
    const { username, password } = this.access;
    if (username !== undefined || password !== undefined) {
      let answer = await this.send('AUTH', ...(username === undefined ? [] : [username]), password ?? '');
      // Servers from before ACLs have only the default user, and no place for its name.
      if (username === 'default' && answer instanceof Refusal && /wrong number/.test(answer.message)) {
        answer = await this.send('AUTH', password ?? '');
      }
      if (answer instanceof Refusal && !NEEDS_NO_PASSWORD.test(answer.message)) {
        // The server's own words may quote the arguments, so none but its first is repeated.
        throw new LoginError(
          `${this.label} refuses the user name or the password (${this.describe({ message: answer.code })}).`,
        );
      }
    }
    const answer = await this.send('PING');
    if (!(answer instanceof Refusal)) return;
    if (answer.code === 'NOAUTH') throw new LoginError(`${this.label} wants a password. Set REDISCLI_AUTH, or use -a.`);
    if (answer.code === 'DENIED' || /max number of clients/.test(answer.message)) throw this.refused('us', answer);
  }

  private async introduce(): Promise<void> {
    await this.send('CLIENT', 'SETNAME', CLIENT_NAME);
    this.noTouch = (await this.send('CLIENT', 'NO-TOUCH', 'ON')) === 'OK';
    // Also on a primary: a failover may make a replica of it while we read.
    if (this.prepared?.clustered) await this.send('READONLY');
  }

  private async redial(): Promise<void> {
    this.close();
    await this.dial();
    this.reconnections++;
    if (this.prepared) await this.introduce();
    const runId = this.prepared?.runId;
    if (runId && !`${await this.send('INFO', 'server')}`.includes(runId)) {
      throw new LostNode(`${this.label} was restarted or replaced in mid-scan, which voids the cursor. Scan again.`);
    }
    const selected = this.db === 0 ? null : await this.send('SELECT', this.db);
    if (selected instanceof Refusal) throw new Error(selected.message);
  }

  private async send(name: string, ...words: (string | number)[]): Promise<Answer> {
    try {
      return (await (this.client as Redis).call(name, ...words)) as Answer;
    } catch (cause) {
      if (isReply(cause)) return new Refusal(cause.message);
      throw cause;
    }
  }

  private unlessPassing(answers: Answer[]): Answer[] {
    for (const answer of answers) {
      if (answer instanceof Refusal && PASSING_ERRORS.has(answer.code)) throw new Error(answer.message);
    }
    return answers;
  }

  private async persist<Result>(request: () => Promise<Result>): Promise<Result> {
    if (this.failure) throw this.failure;
    for (let failures = 0; ; failures++) {
      try {
        if (failures > 0) await this.redial();
        return await request();
      } catch (thrown) {
        if (thrown instanceof AnatomyError) this.failure = thrown;
        else if (failures === RETRY_DELAYS_MS.length) {
          const cause = this.describe(this.lastError ?? (thrown as Error));
          this.failure = new LostNode(`Lost ${this.label}, and ${failures} tries to reconnect failed: ${cause}.`);
        }
        if (this.failure) throw this.failure;
        await sleep(RETRY_DELAYS_MS[failures]);
      }
    }
  }

  private describe(cause: { message: string; code?: string; reason?: string }): string {
    const { password } = this.access;
    const text = (cause.reason ?? (cause.message || `${cause.code}`)).replace(/[.\s]*(Please report this)?\.?$/, '');
    return printable(password ? text.replaceAll(password, '…') : text);
  }
}
