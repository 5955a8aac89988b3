/** A redis-server of the benchmark's own, on a Unix socket and on loopback. */
import { spawn } from 'node:child_process';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Redis } from 'ioredis';

async function freePort() {
  const probe = net.createServer();
  await new Promise((resolve) => probe.listen(0, '127.0.0.1', resolve));
  const { port } = probe.address();
  await new Promise((resolve) => probe.close(resolve));
  return port;
}

/** Calls `work({ client, socket, port, folder })`, and then ends the server and removes its folder. */
export async function withServer(config, work) {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), 'redis-anatomy-'));
  const socket = path.join(folder, 'socket');
  const port = await freePort();
  const settings = { port, bind: '127.0.0.1', dir: folder, unixsocket: socket, save: '', ...config };
  const flags = Object.entries(settings).flatMap(([name, value]) => [`--${name}`, `${value}`]);
  const server = spawn('redis-server', flags, { stdio: 'ignore' }).on('error', () => {});
  let client;
  try {
    while (!fs.existsSync(socket)) {
      if (server.exitCode !== null) throw new Error('redis-server did not start. Is it on the PATH?');
      await sleep(10);
    }
    client = new Redis({ path: socket, protocol: 2, retryStrategy: null });
    return await work({ client, socket, port, folder });
  } finally {
    client?.disconnect();
    server.kill('SIGKILL');
    fs.rmSync(folder, { recursive: true, force: true });
  }
}
