import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { resp, SAVED_FORMS, scratchFiles } from '../support/files.js';
import { replayed } from '../support/replayed.js';

const write = scratchFiles();
const load = (content, options = {}) => replayed(write(content), options);

describe('a script', () => {
  const SCRIPT = `# Seed\nSET name "Zoë\\n"\nrpush list a 'b c'\n3 INCR n\n`;
  const KEYS = { name: 'Zoë\n', list: ['a', 'b c'], n: '3' };

  it.each([
    ['nothing odd', (text) => text],
    ...Object.entries(SAVED_FORMS),
    ['gzip', gzipSync],
    ['many blank lines above it', (text) => '\n'.repeat(80) + text],
    ['a code fence', (text) => `\`\`\`\n${text}\`\`\`\n`],
    ['prompts and replies', (text) => text.replace(/^.+$/gm, '127.0.0.1:6379> $&\nOK')],
    ['commands after quit', (text) => `${text}quit\nSET late 1\n`],
  ])('is read with %s', async (_, save) => {
    const { keys, replay } = await load(save(SCRIPT));
    expect(keys).toEqual(KEYS);
    expect(replay.tally.rejected).toBe(0);
  });

  it('says that it guessed a code page, and keeps the bytes when told to', async () => {
    const content = Buffer.from('SET a caf\xe9\n', 'latin1');
    expect((await load(content)).warnings).toEqual([expect.stringMatching(/line 1, .* read as windows-1252/)]);
    expect((await load(content, { encoding: 'binary' })).ask('STRLEN', 'a')).toBe(4);
  });

  it('points out curly quotes that were meant as quotes', async () => {
    const { warnings } = await load('SET a "“fine”"\nSADD s “two words”\n');
    expect(warnings).toEqual([expect.stringContaining('line 2 has a no-break space or a curly quote')]);
  });

  it('shows each rejected command with its line, also inside a transaction', async () => {
    const { keys, warnings } = await load('SET a x\nSET b "open\nMULTI\nINCR a\nSET c 1\nEXEC\n');
    expect(keys).toEqual({ a: 'x', c: '1' });
    expect(warnings).toEqual([
      expect.stringMatching(/line 2: .*quotes are unbalanced/),
      expect.stringMatching(/line 4: INCR a was rejected: ERR value is not an integer/),
      expect.stringContaining('2 of 6 commands were rejected'),
    ]);
  });

  it('stops repeating a command that is refused', async () => {
    expect((await load('SET a x\n99999999 INCR a\n')).replay.tally).toMatchObject({ commands: 2, rejected: 1 });
  });

  it('keeps values out of its warnings', async () => {
    const { warnings } = await load('SET a 1\nLPUSH a secret\nSTE secret\nSET b "secret\nSET c 1\n');
    expect(warnings.at(-1)).toContain('3 of 5 commands');
    expect(warnings.join()).not.toContain('secret');
  });

  it('is incomplete where it calls what we do not implement', async () => {
    const { replay } = await load('EVAL "return 1" 0\nJSON.SET a . 1\nEVAL "return 2" 0\n');
    expect(replay.tally.incomplete).toEqual([
      { command: 'EVAL', count: 2 },
      { command: 'JSON.SET', count: 1 },
    ]);
  });

  it.each(['SET a\n', 'EVAL x 0\n'])('stops at %j under --strict', async (line) => {
    await expect(load(`SET a 1\n${line}`, { strict: true })).rejects.toThrow(/line 2: .*--strict/);
  });
});

describe('a file in RESP', () => {
  it('keeps every byte of its arguments', async () => {
    expect((await load(resp(['SET', 'a', 'x\r\n\0é'], 'SET b 2'))).keys).toEqual({ a: 'x\r\n\0é', b: '2' });
  });

  it.each([
    [resp('SET a 1').replaceAll('\r', ''), /line 1 .*ends in LF where the protocol needs CR LF/],
    [`${resp('PING')}*2\r\n$3\r\nGET\r\n$1\r\né\r\n`, /line 4 \(byte 14\): .*counts bytes, not characters/],
    ['*2\r\n$3\r\nGET\r\n$99999999999\r\n', /above the limit/],
  ])('is refused with fault %#', async (content, message) => {
    await expect(load(content)).rejects.toThrow(message);
  });

  it('is read up to its damage under --partial', async () => {
    const { keys, replay } = await load(`${resp('SET a 1')}\x01\x02\r\n${resp('SET b 1')}`, { partial: true });
    expect(keys).toEqual({ a: '1' });
    expect(replay.partial).toContain('line 8');
  });
});

describe('a MONITOR log', () => {
  const LOG = `OK
1700000000.000100 [0 10.0.0.1:1] "SET" "brief" "é" "EX" "5"
1700000001.000100 [3 10.0.0.1:2] "SET" "elsewhere" "1"
1700000002.000100 [0 10.0.0.1:3] "BLPOP" "jobs" "0"
1700000003.000100 [0 10.0.0.1:1] "RPUSH" "jobs" "taken" "left"
1700000004.000100 [0 10.0.0.1:1] "EVAL" "redis.call('SET', 'lua', '\\xc3\\xa9')" "0"
1700000009.000100 [0 lua] "SET" "lua" "\\xc3\\xa9"
`;

  it.each([['nothing odd', (text) => text], ...Object.entries(SAVED_FORMS)])('is read with %s', async (_, save) => {
    const { keys, replay, ask } = await load(save(LOG));
    expect(keys).toEqual({ jobs: ['left'], lua: 'é' });
    expect(replay.now).toBe(1_700_000_009_000);
    expect(replay.tally.incomplete).toEqual([]);
    ask('SELECT', '3');
    expect(ask('GET', 'elsewhere')).toBe('1');
  });

  it('may be cut off', async () => {
    expect((await load(LOG.slice(0, -5))).warnings).toEqual([expect.stringMatching(/line 7: .*cut off/)]);
  });
});
