/** One connection: it reads requests as they come, runs them in order, and sends their replies in batches. */
import type { Socket } from 'node:net';
import { type ByteStream, streamOf } from '../base/byte-stream.js';
import { LONGEST_INLINE_COMMAND } from '../base/source-limits.js';
import { splitWords } from '../base/split-words.js';
import { ProtocolError, RespParser } from '../encodings/resp.js';
import { type Arguments, keyword } from '../engine/arguments.js';
import { PASSED_OVER } from '../engine/commands/unimplemented.js';
import { CommandError, NULL_ARRAY, type Reply, renderReply, Unimplemented } from '../engine/reply.js';
import type { Session } from '../engine/session.js';
import { FILE_LIMITS } from '../sources/commands/requests.js';
import { foundNothing, waitOf } from '../sources/commands/waiters.js';
import type { Server } from './server.js';

const BATCH_BYTES = 64 * 1024;
/** What a queued argument costs beside its bytes. */
const ARGUMENT_OVERHEAD = 24;
/** A timer cannot wait longer. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;
/** A web page can make a browser send a request to loopback, whose body would then be run as commands. */
const HTTP_LINE = /^(POST |Host:)/i;
const NOT_OFFERED = new CommandError('ERR redis-anatomy serve does not offer this command');
const REPLY_TOO_LONG = new CommandError('ERR the reply is too long. Ask for it in parts');

export class Client {
  readonly session: Session;
  readonly address: string;
  readonly connectedAt: number;
  /** What `CLIENT SETNAME` and `CLIENT SETINFO` gave. */
  readonly labels = { name: '', 'lib-name': '', 'lib-ver': '' };
  /** How many of the next replies `CLIENT REPLY` holds back. */
  muted = 0;
  /** Set by a command after whose reply the connection ends. */
  closing = false;
  /** The bytes of its buffers, as the server last counted them. */
  held = 0;
  private readonly parser: RespParser;
  /** What has come and is not yet in the parser. It piles up while a command blocks. */
  private readonly inbox: ByteStream[] = [];
  private inboxBytes = 0;
  private queuedBytes = 0;
  private outbox = '';
  private commands = 0;
  private blocked: NodeJS.Timeout | null = null;

  constructor(
    private readonly server: Server,
    private readonly socket: Socket,
    readonly id: number,
  ) {
    const { engine } = server;
    this.session = engine.openSession();
    this.address = `${socket.remoteAddress}:${socket.remotePort}`;
    this.connectedAt = engine.now;
    const argumentBytes = Math.min(FILE_LIMITS.argumentBytes, engine.settings.protoMaxBulkLen);
    this.parser = new RespParser({ ...FILE_LIMITS, argumentBytes, lineBytes: LONGEST_INLINE_COMMAND });
    socket.on('data', (chunk: Buffer) => {
      if (this.closing) return;
      this.inbox.push(streamOf(chunk));
      this.inboxBytes += chunk.length;
      server.act(() => this.serve());
    });
    socket.on('end', () => this.close());
    socket.on('close', () => this.drop());
  }

  get isBlocked(): boolean {
    return this.blocked !== null;
  }

  /** Counts its buffers anew, and returns the change. */
  recount(): number {
    const before = this.held;
    const { socket, parser, inboxBytes, queuedBytes } = this;
    this.held = socket.destroyed ? 0 : parser.unfinished + inboxBytes + queuedBytes + socket.writableLength;
    return this.held - before;
  }

  /** Ends the connection at once. */
  drop(): void {
    this.closing = true;
    this.unblock();
    this.socket.destroy();
    this.server.clients.delete(this.session);
    this.server.account(this.recount());
  }

  /** Ends it once its replies have gone out. */
  private close(): void {
    this.closing = true;
    this.unblock();
    this.socket.end(() => this.drop());
  }

  private serve(): void {
    try {
      while (!this.closing && this.blocked === null) {
        const request = this.parser.next();
        if (request === null && !this.refill()) break;
        if (typeof request === 'string') this.runInline(request);
        else if (request !== null) this.run(request);
      }
    } catch (error) {
      if (!(error instanceof ProtocolError)) throw error;
      this.send(new CommandError(`ERR Protocol error: ${error.message}`));
      this.closing = true;
    }
    this.flush();
    if (this.closing) this.close();
  }

  private refill(): boolean {
    for (; this.inbox.length > 0; this.inbox.shift()) {
      const count = this.parser.fill(this.inbox[0]);
      this.inboxBytes -= count;
      if (count > 0) return true;
    }
    return false;
  }

  private runInline(line: string): void {
    if (HTTP_LINE.test(line)) {
      this.server.warn(`Client ${this.id} was disconnected: it sent an HTTP request.`);
      this.drop();
      return;
    }
    const words = splitWords(line);
    if (words === null) throw new ProtocolError('unbalanced quotes in request', 'its quotes are unbalanced');
    if (words.length > 0) this.run(words);
  }

  private run(args: Arguments): void {
    const { server, session } = this;
    const inTransaction = session.queued !== null;
    this.commands++;
    server.stats.commands++;
    const result = server.engine.execute(session, args);
    const isExec = inTransaction && Array.isArray(result);
    const reply = isExec ? result.map((each) => this.vetted(each)) : this.vetted(result);
    this.queuedBytes =
      session.queued === null ? 0 : args.reduce((sum, word) => sum + word.length + ARGUMENT_OVERHEAD, this.queuedBytes);
    const wait = foundNothing(reply) && !inTransaction ? waitOf(args) : null;
    if (wait !== null) {
      this.block(this.withLastIds(args), wait);
      return;
    }
    this.send(reply);
    if (session.queued === null) server.waiters.wake(session.dbIndex, args);
  }

  /** A replay passes over `SUBSCRIBE` and its like, but a client must be told that nothing was done. */
  private vetted(reply: Reply): Reply {
    if (reply instanceof Unimplemented) {
      this.server.tally.miss(reply.command, () => `client ${this.id}, command ${this.commands}`);
    }
    return reply === PASSED_OVER ? NOT_OFFERED : reply;
  }

  /** To `XREAD`, `$` means the stream's last id when the wait began, not when it is tried again. */
  private withLastIds(args: Arguments): Arguments {
    if (keyword(args[0]) !== 'XREAD') return args;
    const streams = (args.length - 1 - args.findIndex((word) => keyword(word) === 'STREAMS')) / 2;
    return args.map((word, at) => {
      if (word !== '$' || at < args.length - streams) return word;
      const last = this.server.engine.execute(this.session, ['XREVRANGE', args[at - streams], '+', '-', 'COUNT', '1']);
      return Array.isArray(last) && last.length > 0 ? last[0][0] : '0';
    });
  }

  private block(args: Arguments, wait: number): void {
    const { server, session } = this;
    const answer = (reply: Reply): void => {
      this.unblock();
      this.send(reply);
      setImmediate(() => server.act(() => this.serve()));
    };
    this.blocked = setTimeout(() => answer(NULL_ARRAY), Math.min(wait, LONGEST_TIMER_MS));
    const retry = (): boolean => {
      const reply = server.engine.execute(session, args);
      if (!foundNothing(reply)) answer(reply);
      return this.blocked === null;
    };
    server.waiters.add(this, { db: session.dbIndex, args, retry });
  }

  private unblock(): void {
    clearTimeout(this.blocked ?? undefined);
    this.blocked = null;
    this.server.waiters.delete(this);
  }

  private send(reply: Reply): void {
    if (this.muted > 0) {
      this.muted--;
      return;
    }
    try {
      this.outbox += renderReply(reply, this.session.protocol);
    } catch (error) {
      if (!(error instanceof RangeError)) throw error;
      this.send(REPLY_TOO_LONG);
    }
    if (this.outbox.length >= BATCH_BYTES) this.flush();
  }

  /** Reading goes on while replies wait, as on a server: some clients read nothing until they have sent everything. */
  private flush(): void {
    if (this.outbox !== '' && this.socket.writable) this.socket.write(Buffer.from(this.outbox, 'latin1'));
    this.outbox = '';
    this.server.account(this.recount());
  }
}
