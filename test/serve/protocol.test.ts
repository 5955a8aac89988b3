import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { DEFAULT_LIMITS, Server } from '../../src/serve/server.js';
import { openEngine } from '../../src/sources/open.js';
import { resp } from '../support/files.js';
import { scratchFolder } from '../support/servers.js';

const servers = [];
afterEach(() => {
  for (const server of servers.splice(0)) server.stop();
});

async function serve({ server: release = 'redis-7.2', ...limits } = {}) {
  const { engine, tally } = await openEngine([], { target: { server: release } });
  const warnings = [];
  const server = new Server(engine, tally, (warning) => warnings.push(warning), { ...DEFAULT_LIMITS, ...limits });
  await server.listen(0);
  servers.push(server);
  const connect = () => net.connect(server.port, '127.0.0.1').on('error', () => {});
  /** Sends `text`, and gives all that comes back until the connection ends. */
  const exchange = async (text, { hangsUp = true } = {}) => {
    const socket = connect().setEncoding('latin1');
    let received = '';
    socket.on('data', (chunk) => {
      received += chunk;
    });
    socket[hangsUp ? 'end' : 'write'](text, 'latin1');
    await new Promise((resolve) => socket.on('close', resolve));
    return received;
  };
  const blocked = (count) =>
    vi.waitFor(async () => expect(await exchange('INFO clients\n')).toContain(`blocked_clients:${count}`), 20_000);
  return { server, warnings, connect, exchange, blocked };
}

it('answers a pipeline of inline and RESP commands in order', async () => {
  const { exchange } = await serve();
  const replies = await exchange(`PING\r\n\r\nSET a "\\xff b"\n${resp('GET a', 'GET none')}`);
  expect(replies).toBe('+PONG\r\n+OK\r\n$3\r\n\xff b\r\n$-1\r\n');
});

it('speaks RESP3 after HELLO, and RESP2 after RESET', async () => {
  const { exchange } = await serve();
  const replies = await exchange('HELLO 3 AUTH default x SETNAME app\nCLIENT GETNAME\nGET a\nRESET\nGET a\nHELLO 4\n');
  expect(replies).toMatch(/^%7\r\n\$6\r\nserver\r\n\$5\r\nredis\r\n.*proto\r\n:3\r\n/s);
  expect(replies).toContain('$3\r\napp\r\n_\r\n+RESET\r\n$-1\r\n-NOPROTO');
});

it('lacks what its release lacks', async () => {
  const { exchange } = await serve({ server: 'redis-5.0' });
  expect(await exchange('HELLO 3\nINFO server\n')).toMatch(/^-ERR unknown command.*redis_version:5\.0\.14/s);
});

it('holds replies back for CLIENT REPLY, and reads nothing after QUIT', async () => {
  const { exchange } = await serve();
  const sent = 'CLIENT REPLY SKIP\nINCR n\nINCR n\nCLIENT REPLY OFF\nINCR n\nCLIENT REPLY ON\nQUIT\nINCR n\n';
  expect(await exchange(sent, { hangsUp: false })).toBe(':2\r\n+OK\r\n+OK\r\n');
  expect(await exchange('GET n\n')).toBe('$1\r\n3\r\n');
});

it('describes its commands', async () => {
  const { exchange } = await serve();
  expect(await exchange('COMMAND INFO get none\n')).toBe(
    '*2\r\n*6\r\n$3\r\nget\r\n:2\r\n*1\r\n+readonly\r\n:1\r\n:1\r\n:1\r\n$-1\r\n',
  );
  expect(await exchange('COMMAND GETKEYS MSET a 1 b 2\n')).toBe(resp('a b'));
});

it('says what it does not do, and marks the report incomplete only for what may write', async () => {
  const { exchange, server } = await serve();
  expect(await exchange('SUBSCRIBE news\nEVAL x 0\n')).toMatch(/^-ERR .*not offer.*\r\n-ERR .*not implement EVAL/);
  expect(server.tally.incomplete).toEqual([{ command: 'EVAL', count: 1 }]);
});

it('expires keys as real time passes', async () => {
  const { exchange, server } = await serve();
  await exchange('SET a 1 PX 20\n');
  await vi.waitFor(() => expect(server.engine.expired.keys).toBe(1), 20_000);
});

describe('a blocking command', () => {
  it('is served by a later push, first come first, and then its pipeline goes on', async () => {
    const { exchange, blocked } = await serve();
    const first = exchange('BLPOP q 0\nQUIT\n', { hangsUp: false });
    await blocked(1);
    const second = exchange('BLPOP q 0\nQUIT\n', { hangsUp: false });
    await blocked(2);
    await exchange('RPUSH q a b c\n');
    expect([await first, await second]).toEqual([`${resp('q a')}+OK\r\n`, `${resp('q b')}+OK\r\n`]);
  });

  it('times out', async () => {
    const { exchange } = await serve();
    expect(await exchange('BLPOP q 0.01\nQUIT\n', { hangsUp: false })).toBe('*-1\r\n+OK\r\n');
  });

  it('reads a stream from where it ended when the wait began', async () => {
    const { exchange, blocked } = await serve();
    const reading = exchange('XADD s 1-1 f old\nXREAD BLOCK 0 STREAMS s $\nQUIT\n', { hangsUp: false });
    await blocked(1);
    await exchange('XADD s 2-1 f new\n');
    expect((await reading).match(/old|new/g)).toEqual(['new']);
  });
});

describe('guards', () => {
  it.each([
    ['*1\r\n$999999999999\r\n', 'invalid bulk length'],
    ['*99999999999\r\n', 'invalid multibulk length'],
    ['SET a "open\n', 'unbalanced quotes in request'],
    ['x'.repeat(66_000), 'too big inline request'],
  ])('end a connection at bad request %#, and serve others', async (sent, fault) => {
    const { exchange } = await serve();
    expect(await exchange(sent, { hangsUp: false })).toBe(`-ERR Protocol error: ${fault}\r\n`);
    expect(await exchange('PING\n')).toBe('+PONG\r\n');
  });

  it('run nothing of an HTTP request', async () => {
    const { exchange } = await serve();
    await exchange('POST / HTTP/1.1\r\nHost: localhost\r\n\r\nSET a 1\r\n');
    expect(await exchange('DBSIZE\n')).toBe(':0\r\n');
  });

  it('turn away a client beyond the limit', async () => {
    const { exchange, connect } = await serve({ clients: 1 });
    await once(
      connect()
        .resume()
        .on('connect', function () {
          this.write('PING\n');
        }),
      'data',
    );
    expect(await exchange('', { hangsUp: false })).toBe('-ERR max number of clients reached\r\n');
  });

  it.each([
    ['never reads its replies', `SETRANGE big 500000 x\n${'GET big\n'.repeat(200)}`],
    ['never ends a command', `*2\r\n$4\r\nECHO\r\n$9000000\r\n${'x'.repeat(3_000_000)}`],
    ['never ends a transaction', `MULTI\n${`ECHO ${'x'.repeat(1000)}\n`.repeat(3000)}`],
  ])('drop a client that %s', async (_, sent) => {
    const { exchange, connect, warnings } = await serve({ bufferBytes: 2_000_000 });
    connect().write(sent);
    await vi.waitFor(() => expect(warnings).toEqual([expect.stringContaining('Client 1 was disconnected')]), 20_000);
    expect(await exchange('PING\n')).toBe('+PONG\r\n');
  });

  it('let no client have a file written or loaded', async () => {
    const { exchange } = await serve();
    const folder = scratchFolder();
    await exchange(`SET a 1\nCONFIG SET dir ${folder}\nCONFIG SET appendonly yes\nDEBUG RELOAD\n`);
    for (const command of ['SAVE', 'BGSAVE', 'BGREWRITEAOF', 'CONFIG REWRITE', `MODULE LOAD ${folder}/a.so`, 'SYNC']) {
      expect(await exchange(`${command}\n`)).toMatch(/^-ERR /);
    }
    expect(fs.readdirSync(folder)).toEqual([]);
    fs.rmdirSync(folder);
  });
});
