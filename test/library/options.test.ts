import { expect, it } from 'vitest';
import { AnatomyError, analyze, createEngine, diff } from '../../src/index.js';
import { fixture } from '../support/cli.js';

const SHOP = fixture('dumps/shop.rdb');

it.each([
  [{ sever: 'redis-7.2' }, 'Did you mean server?'],
  [{ server: 7.2 }, 'server takes a string'],
  [{ now: '2030-01-01' }, 'now takes Unix milliseconds'],
  [{ config: 'redis.conf' }, 'config takes settings by name'],
  [{ filter: { db: 0 } }, 'filter.db takes a list'],
  [{ filter: { minSize: '1kb' } }, 'filter.minSize takes a number'],
  ['redis-7.2', 'Options are an object'],
])('refuses %j, which only TypeScript would have caught', async (options, message) => {
  const engine = await createEngine();
  for (const call of [() => analyze(SHOP, options), () => createEngine(options), () => engine.analyze(options)]) {
    const error = await call().catch((thrown) => thrown);
    expect(error).toBeInstanceOf(AnatomyError);
    expect(error.message).toContain(message);
  }
});

it('wants both sides of a diff', () => expect(diff(SHOP)).rejects.toThrow('Name a source'));
