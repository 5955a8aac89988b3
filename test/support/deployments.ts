/** Clusters, Sentinels and certificates for the tests of live scans. Every server is our own, on loopback. */
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { SLOT_COUNT } from '../../src/encodings/key-slot.js';
import { freePort, scratchFolder, startRedis } from './servers.js';

export async function until(condition) {
  while (!(await condition())) await sleep(25);
}

const REPLICATION = { 'repl-diskless-sync-delay': 0 };
const isInStep = async ({ client }) => (await client.info('replication')).includes('master_link_status:up');

export async function startReplica(primary, config = {}) {
  const replica = await startRedis({ replicaof: ['127.0.0.1', primary.port], ...config });
  await until(() => isInStep(replica));
  return replica;
}

export const startPrimary = (config = {}) => startRedis({ ...REPLICATION, ...config });

/** Three primaries with a replica each. A node that dies is not failed over while a test runs. */
export async function startCluster() {
  const nodes = [];
  for (let count = 0; count < 6; count++) {
    const bus = await freePort();
    const config = { 'cluster-enabled': 'yes', 'cluster-port': bus, 'cluster-node-timeout': 600_000 };
    nodes.push({ ...(await startPrimary(config)), bus });
  }
  const [primaries, replicas] = [nodes.slice(0, 3), nodes.slice(3)];
  const firstSlot = (shard) => Math.floor((shard * SLOT_COUNT) / primaries.length);
  for (const [shard, { client }] of primaries.entries()) {
    await client.call('CLUSTER', 'SET-CONFIG-EPOCH', shard + 1);
    await client.call('CLUSTER', 'ADDSLOTSRANGE', firstSlot(shard), firstSlot(shard + 1) - 1);
  }
  for (const [at, { client }] of nodes.entries()) {
    for (const other of nodes.slice(0, at)) await client.call('CLUSTER', 'MEET', '127.0.0.1', other.port, other.bus);
  }
  for (const [shard, replica] of replicas.entries()) {
    const id = await primaries[shard].client.call('CLUSTER', 'MYID');
    await until(() => replica.client.call('CLUSTER', 'REPLICATE', id).catch(() => false));
    await until(() => isInStep(replica));
  }
  for (const { client } of nodes) await until(async () => (await client.call('CLUSTER', 'INFO')).includes('state:ok'));
  return {
    primaries,
    replicas,
    ownerOf: (slot) => primaries.findLast((_, shard) => firstSlot(shard) <= slot),
    stop: () => Promise.all(nodes.map((node) => node.stop())),
  };
}

export async function startSentinel(name, primary) {
  const folder = scratchFolder();
  const file = path.join(folder, 'sentinel.conf');
  fs.writeFileSync(file, `sentinel monitor ${name} 127.0.0.1 ${primary.port} 1\n`);
  fs.appendFileSync(file, `sentinel down-after-milliseconds ${name} 600000\n`);
  const program = path.join(folder, 'sentinel');
  fs.writeFileSync(program, `#!/bin/sh\nexec redis-server '${file}' --sentinel "$@"\n`, { mode: 0o755 });
  const sentinel = await startRedis({}, { program });
  return { ...sentinel, stop: () => sentinel.stop().then(() => fs.rmSync(folder, { recursive: true })) };
}

/** An authority, and a certificate for 127.0.0.1 that it has signed, which serves a server and a client alike. */
export function makeCertificates(folder) {
  const file = (name) => path.join(folder, name);
  const request = (name, ...words) => {
    const key = ['-newkey', 'ec', '-pkeyopt', 'ec_paramgen_curve:prime256v1', '-nodes', '-keyout', file(`${name}.key`)];
    const certificate = ['-subj', `/CN=${name}`, '-days', '2', '-out', file(`${name}.crt`)];
    execFileSync('openssl', ['req', '-x509', ...key, ...certificate, ...words], { stdio: 'pipe' });
  };
  request('authority');
  const signer = ['-CA', file('authority.crt'), '-CAkey', file('authority.key')];
  request('node', ...signer, '-addext', 'subjectAltName=IP:127.0.0.1');
  return { ca: file('authority.crt'), cert: file('node.crt'), key: file('node.key') };
}
