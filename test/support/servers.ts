import { spawn, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { Redis } from 'ioredis';
import { describe, it } from 'vitest';

export const findProgram = (name) =>
  spawnSync('sh', ['-c', `command -v ${name}`])
    .stdout.toString()
    .trim() || null;

/** A suite that needs programs on the PATH. Without them it is skipped aloud, and with CI=true it fails. */
export function describeWith(programs, title, body) {
  const missing = programs.filter((name) => !findProgram(name));
  if (missing.length === 0) return describe(title, body);
  const reason = `${missing.join(' and ')} not found on the PATH`;
  if (process.env.CI === 'true') {
    return it(title, () => {
      throw new Error(reason);
    });
  }
  console.warn(`SKIPPED "${title}": ${reason}`);
  return describe.skip(title, body);
}

export const scratchFolder = () => fs.mkdtempSync(path.join(os.tmpdir(), 'redis-anatomy-'));

export async function freePort() {
  const probe = net.createServer();
  await new Promise((resolve) => probe.listen(0, '127.0.0.1', resolve));
  const { port } = probe.address();
  await new Promise((resolve) => probe.close(resolve));
  return port;
}

/** Starts a redis-server of our own on loopback, in a folder of its own, after loading `dump` if one is given. */
export async function startRedis(config = {}, { dump = null, program = 'redis-server' } = {}) {
  const folder = scratchFolder();
  if (dump) fs.copyFileSync(dump, path.join(folder, 'dump.rdb'));
  const socket = path.join(folder, 'socket');
  const settings = { port: await freePort(), bind: '127.0.0.1', dir: folder, unixsocket: socket, save: '', ...config };
  const words = Object.entries(settings).flatMap(([name, value]) => [`--${name}`, ...[value].flat().map(String)]);
  const child = spawn(program, [...words, '--logfile', 'log'], { stdio: 'ignore' });
  const exited = new Promise((resolve) => child.once('exit', resolve));
  while (!fs.existsSync(socket)) {
    if (child.exitCode !== null) throw new Error(`${program} stopped with status ${child.exitCode}; see ${folder}`);
    await sleep(10);
  }
  const client = new Redis({ path: socket, password: config.requirepass, protocol: 2, maxLoadingRetryTime: 20 });
  client.on('error', () => {});
  await client.ping();
  const stop = async () => {
    client.disconnect();
    child.kill('SIGKILL');
    await exited;
    fs.rmSync(folder, { recursive: true, force: true });
  };
  return { client, child, folder, socket, port: settings.port, url: `redis://127.0.0.1:${settings.port}`, stop };
}
