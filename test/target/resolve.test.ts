import { describe, expect, it } from 'vitest';
import { hasCommand } from '../../src/target/command-names.js';
import { listSettings, resolveTarget } from '../../src/target/resolve.js';
import { describeWith, startRedis } from '../support/servers.js';

const targetOf = (server, config = {}) => resolveTarget({ server, config }).target;

describe('the profile', () => {
  it.each([
    ['redis-7.2', 'redis-7.2'],
    ['7.2.4', 'redis-7.2'],
    ['Redis 6.2', 'redis-6.2'],
    ['redis:7-alpine', 'redis-7.4'],
    ['valkey-8', 'valkey-8.1'],
  ])('for %s is %s', (server, name) => {
    expect(resolveTarget({ server })).toMatchObject({ target: { profile: { name } }, warnings: [] });
  });

  it.each([
    [{ server: 'redis-2.8.24' }, 'redis-3.0', /no profile for redis-2.8.24/],
    [{ server: 'redis-7.1.242' }, 'redis-7.2', /nearest/],
    [{ server: 'redis-255.255.255', rdbVersion: 11 }, 'redis-7.2', /no release/],
    [{ server: 'redis-999.999.999', rdbVersion: 8 }, 'redis-4.0', /no release/],
    [{ rdbVersion: 6 }, 'redis-3.0', /does not name the version/],
  ])('for a source that says %j is %s, with a warning', (own, name, warning) => {
    const { target, warnings } = resolveTarget({}, own);
    expect(target.profile.name).toBe(name);
    expect(warnings).toEqual([expect.stringMatching(warning)]);
  });

  it("is the user's before the source's", () => {
    expect(resolveTarget({ server: 'valkey-9.0' }, { server: 'redis-6.2.1' }).target.profile.name).toBe('valkey-9.0');
  });

  it('knows when a command came and went', () => {
    const has = (server, name) => hasCommand(targetOf(server).profile, name);
    expect([has('redis-5.0', 'STRALGO'), has('redis-6.2', 'STRALGO'), has('redis-7.0', 'STRALGO')]).toEqual([
      false,
      true,
      false,
    ]);
    expect([has('valkey-8.1', 'HEXPIRE'), has('valkey-9.0', 'HEXPIRE')]).toEqual([false, true]);
  });
});

describe('settings', () => {
  it("are taken under any release's name, and shown under the target's", () => {
    const target = targetOf('redis-6.2', { 'hash-max-listpack-value': '1kb', 'MAXMEMORY-POLICY': 'AllKeys-LRU' });
    expect(target.settings).toMatchObject({ hashMaxValue: 1024, maxmemoryPolicy: 'allkeys-lru' });
    expect(target.config).toEqual({ 'hash-max-ziplist-value': '1024', 'maxmemory-policy': 'allkeys-lru' });
  });

  it('that change no figure are accepted', () => {
    expect(targetOf('redis-7.2', { appendonly: 'yes' }).config).toEqual({});
  });

  it('that the release lacks give a warning', () => {
    const { target, warnings } = resolveTarget({ server: 'redis-7.0', config: { 'set-max-listpack-entries': '9' } });
    expect(target.config).toEqual({});
    expect(warnings).toEqual([expect.stringContaining('has no effect on redis-7.0')]);
  });

  it("of a source are kept unless the user's replace them", () => {
    const own = { config: { 'hash-max-listpack-entries': '7', 'zset-max-listpack-entries': '8', nonsense: '1' } };
    const { settings } = resolveTarget({ config: { 'hash-max-ziplist-entries': '9' } }, own).target;
    expect(settings).toMatchObject({ hashMaxEntries: 9, zsetMaxEntries: 8 });
  });
});

it.each([
  [{ server: 'reids-7.2' }, 'Did you mean redis-7.2?'],
  [{ allocator: 'jemaloc' }, 'Did you mean jemalloc?'],
  [{ config: { 'hash-max-listpack-entrys': '1' } }, 'Did you mean hash-max-listpack-entries?'],
  [{ config: { 'hash-max-listpack-entries': '-1' } }, 'a whole number, 0 or more'],
  [{ server: 'redis-3.2', config: { 'maxmemory-policy': 'allkeys-lfu' } }, 'on redis-3.2 it takes one of'],
])('refuses %j', (request, message) => {
  expect(() => resolveTarget(request)).toThrow(message);
});

describeWith(['redis-server'], 'beside a real server', () => {
  it('has its defaults, and accepts every setting that it lists', async () => {
    const { client, stop } = await startRedis();
    try {
      const server = /redis_version:(\S+)/.exec(await client.info('server'))[1];
      const flat = await client.config('GET', '*');
      const real = Object.fromEntries(flat.flatMap((name, at) => (at % 2 ? [] : [[name, flat[at + 1]]])));
      expect(real).toMatchObject(listSettings(targetOf(server)));
      expect(targetOf(server, real).settings).toEqual(targetOf(server).settings);
    } finally {
      await stop();
    }
  });
});
