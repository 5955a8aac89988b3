import { afterAll, beforeAll, expect, it } from 'vitest';
import { analyze, checkBudgets, diff, keyRows } from '../../src/index.js';
import { scratchFiles } from '../support/files.js';
import { times } from '../support/records.js';
import { describeWith, startRedis } from '../support/servers.js';

const write = scratchFiles();

describeWith(['redis-server'], 'budgets on a live server', () => {
  let server: Awaited<ReturnType<typeof startRedis>>;
  beforeAll(async () => {
    server = await startRedis({ maxmemory: '10mb' });
    await server.client.mset(times(5000, (at) => [`user:${at}`, 'x'.repeat(100)]).flat());
  });
  afterAll(() => server.stop());

  it("take the server's own maxmemory", async () => {
    const { results } = await checkBudgets(server.url, { budgets: [{ maxShare: '50%' }, { maxShare: '1%' }] });
    expect(results).toMatchObject([{ status: 'pass', limit: 5 * 1024 * 1024 }, { status: 'fail' }]);
  });

  it('do not pass on a sample, and count all the keys that it stands for', async () => {
    const budgets = [{ match: 'user:*', maxKeyCount: 4000 }];
    const { results } = await checkBudgets(server.url, { budgets }, { live: { sample: 0.1 } });
    expect(results).toMatchObject([
      { rule: 'wholeSource', status: 'unknown' },
      { status: 'fail', actual: 5000, exact: false },
    ]);
  });

  it('can start from its saved report, redacted', async () => {
    const saved = write(JSON.stringify(await analyze(server.url, { redact: true })));
    expect((await diff(saved, server.url)).patterns).toMatchObject([{ pattern: 'user:*', status: 'same' }]);
  });

  it('leave no connection behind when a reader of rows leaves', async () => {
    for await (const _ of keyRows(server.url)) break;
    await expect.poll(() => server.client.info('clients'), { timeout: 20_000 }).toContain('connected_clients:1\r');
  });
});
