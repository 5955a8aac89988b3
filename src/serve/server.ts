/** The engine behind the Redis protocol, on loopback only. Nothing that a client can reach opens a file. */
import net from 'node:net';
import { AnatomyError } from '../base/error.js';
import { LARGEST_CLIENT_BUFFERS, MOST_CLIENTS } from '../base/source-limits.js';
import type { Engine } from '../engine/engine.js';
import type { Session } from '../engine/session.js';
import type { Tally } from '../sources/commands/tally.js';
import { Waiters } from '../sources/commands/waiters.js';
import { Client } from './client.js';
import { connectionCommands } from './connection-commands.js';
import { serverCommands } from './server-commands.js';

export const LOOPBACK = '127.0.0.1';
/** A server's default `hz` is 10. */
const TICK_MS = 100;
const LISTEN_FAULTS: Readonly<Record<string, string>> = {
  EADDRINUSE: 'another program has that port',
  EACCES: 'this user may not open that port',
};

export interface ServerLimits {
  readonly clients: number;
  /** The unfinished commands and unsent replies of all clients together. */
  readonly bufferBytes: number;
}

export const DEFAULT_LIMITS: ServerLimits = { clients: MOST_CLIENTS, bufferBytes: LARGEST_CLIENT_BUFFERS };

export class Server {
  readonly clients = new Map<Session, Client>();
  readonly waiters = new Waiters<Client>();
  readonly stats = { connections: 0, refused: 0, commands: 0 };
  /** Settles once the server has stopped: by `stop`, by `SHUTDOWN`, or with the error that ended it. */
  readonly stopped: Promise<void>;
  /** The engine's clock when the server began. It runs on from there at the pace of the real one. */
  readonly startedAt: number;
  port = 0;
  private readonly realStart = performance.now();
  private readonly listener = net.createServer({ noDelay: true, allowHalfOpen: true }, (socket) => this.accept(socket));
  private timer: NodeJS.Timeout | undefined;
  private failure: unknown;
  private buffered = 0;

  constructor(
    readonly engine: Engine,
    readonly tally: Tally,
    readonly warn: (warning: string) => void,
    readonly limits: ServerLimits = DEFAULT_LIMITS,
  ) {
    this.startedAt = engine.now;
    engine.addCommands({ ...connectionCommands(this), ...serverCommands(this) });
    this.stopped = new Promise((resolve, reject) => {
      this.listener.once('close', () => (this.failure === undefined ? resolve() : reject(this.failure)));
    });
  }

  /** Port 0 takes any that is free. */
  async listen(port: number): Promise<void> {
    await new Promise<void>((resolve, reject) => {
      this.listener.on('error', ({ code, message }: NodeJS.ErrnoException) => {
        const cause = LISTEN_FAULTS[code ?? ''] ?? message;
        if (this.listener.listening) this.warn(`A connection could not be accepted: ${cause}.`);
        else reject(new AnatomyError(`Cannot listen on ${LOOPBACK}:${port}: ${cause}. Choose another with --port.`));
      });
      this.listener.listen(port, LOOPBACK, resolve);
    });
    this.port = (this.listener.address() as net.AddressInfo).port;
    this.timer = setInterval(() => this.act(() => {}), TICK_MS);
  }

  stop(): void {
    clearInterval(this.timer);
    if (this.listener.listening) this.listener.close();
    for (const client of this.clients.values()) client.drop();
  }

  /** Runs `work` at the present time. An error, such as the machine's memory running out, stops the server. */
  act(work: () => void): void {
    try {
      this.engine.advanceTo(this.startedAt + Math.floor(performance.now() - this.realStart));
      work();
    } catch (error) {
      this.failure ??= error;
      this.stop();
    }
  }

  /** Notes a change in what a client holds. Past the limit, the client that holds most is dropped. */
  account(change: number): void {
    this.buffered += change;
    if (change <= 0 || this.buffered <= this.limits.bufferBytes) return;
    // Replies that have gone out since they were counted make room.
    for (const client of this.clients.values()) this.buffered += client.recount();
    if (this.buffered <= this.limits.bufferBytes) return;
    const largest = [...this.clients.values()].reduce((most, client) => (client.held > most.held ? client : most));
    const cause = `unfinished commands and unread replies passed the limit of ${this.limits.bufferBytes} bytes`;
    this.warn(`Client ${largest.id} was disconnected: ${cause}.`);
    largest.drop();
  }

  private accept(socket: net.Socket): void {
    // A client that goes away is no fault of ours, and `close` follows.
    socket.on('error', () => {});
    if (this.clients.size >= this.limits.clients) {
      this.stats.refused++;
      socket.end('-ERR max number of clients reached\r\n', () => socket.destroy());
      return;
    }
    const client = new Client(this, socket, ++this.stats.connections);
    this.clients.set(client.session, client);
  }
}
