/** Keys for the servers of the live tests. */
const range = (count, of) => Array.from({ length: count }, (_, index) => of(index));

/** Commands that make keys of every compact encoding, which a load and the writes lay out alike. */
export const compactKeys = (count) => [
  ...range(count, (n) => [
    ['SET', `counter:${n}`, n * 997],
    ['SET', `token:${n}`, 'x'.repeat(n % 45), 'EX', 100_000],
    ['HSET', `user:${n}`, ...range(1 + (n % 30), (field) => [`field${field}`, field % 2 ? field * n : `v${n}`]).flat()],
    ['SADD', `ids:${n}`, ...range(1 + (n % 40), (member) => member * n)],
    ['ZADD', `rank:${n}`, ...range(1 + (n % 20), (member) => [member / 4, `player${member}`]).flat()],
  ]).flat(),
  ['SET', Buffer.from('bin\xff\x00\r\n', 'latin1'), Buffer.from([0, 255, 13, 10])],
  ['SET', '', 'nameless'],
];

/** Keys of the expanded encodings, some of them too large for one DUMP. */
export const expandedKeys = () => [
  ['SET', 'page:small', 'p'.repeat(300)],
  ['SET', 'page:large', 'p'.repeat(400_000)],
  ['HSET', 'hash:wide', 'text', 'w'.repeat(200), 'n', 1],
  ['HSET', 'hash:large', ...range(8000, (n) => [`field:${n}`, 'v'.repeat(n % 70)]).flat()],
  ['SADD', 'set:words', ...range(60, (n) => `word${n}`)],
  ['SADD', 'set:large', ...range(8000, (n) => `member:${n}`)],
  ['ZADD', 'zset:large', ...range(8000, (n) => [n, `member:${n}`]).flat()],
  ['RPUSH', 'list:small', ...range(20, (n) => `job${n}`)],
  ['RPUSH', 'list:large', ...range(30_000, (n) => `job:${n}:${'j'.repeat(n % 20)}`)],
  ...range(50, (n) => ['XADD', 'stream:small', `${1_700_000_000_000 + n}-0`, 'n', n]),
  ...range(12_000, (n) => ['XADD', 'stream:large', `${1_700_000_000_000 + 7 * n}-0`, 'n', n, 'text', 't'.repeat(20)]),
  ['XGROUP', 'CREATE', 'stream:large', 'workers', '0'],
  ['XREADGROUP', 'GROUP', 'workers', 'first', 'COUNT', 500, 'STREAMS', 'stream:large', '>'],
];

export async function send(client, commands) {
  const results = await client.pipeline(commands.map((words) => ['call', ...words])).exec();
  for (const [error] of results) if (error) throw error;
}

export const byName = (rows) => new Map(rows.map((row) => [`${row.db} ${row.keyBase64 ?? row.key}`, row]));

export const sizesOf = (rows) =>
  new Map(
    [...byName(rows)].map(([name, { type, encoding, length, expiresAt, memoryUsage, allocated }]) => [
      name,
      { type, encoding, length, expiresAt, memoryUsage, allocated },
    ]),
  );

/** The calls of each command since CONFIG RESETSTAT. */
export async function commandCalls(client) {
  const lines = (await client.info('commandstats')).matchAll(/^cmdstat_(\S+):calls=(\d+)/gm);
  return new Map([...lines].map(([, name, calls]) => [name, Number(calls)]));
}
