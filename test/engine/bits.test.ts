import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { startEngine } from '../support/engine.js';

describe('bitmaps', () => {
  it('count and find bits as a search of the written-out digits does', () => {
    const place = fc.integer({ min: 0, max: 70 });
    const property = fc.property(fc.uint8Array({ minLength: 1, maxLength: 8 }), place, place, (bytes, start, end) => {
      const { run } = startEngine();
      run('SET', 'b', Buffer.from(bytes).toString('latin1'));
      const digits = Array.from(bytes, (byte) => byte.toString(2).padStart(8, '0'))
        .join('')
        .slice(0, end + 1);
      expect(run('BITCOUNT', 'b', start, end, 'BIT')).toBe(digits.slice(start).replaceAll('0', '').length);
      for (const bit of '01') expect(run('BITPOS', 'b', bit, start, end, 'BIT')).toBe(digits.indexOf(bit, start));
    });
    fc.assert(property, { seed: 1, numRuns: 100 });
  });

  it('find a zero behind the string only when no end is given', () => {
    const { run } = startEngine();
    run('SET', 'b', '\xff\xff');
    expect([run('BITPOS b 0'), run('BITPOS b 0 0 -1')]).toEqual([16, -1]);
  });

  it('make an integer raw when a bit is set', () => {
    const { run } = startEngine();
    run('SET b 12');
    expect(run('SETBIT b 15 1')).toBe(0);
    expect([run('GET b'), run('OBJECT ENCODING b')]).toEqual(['13', 'raw']);
    expect(run('SETBIT b 4294967296 1')).toMatch(/bit offset is not an integer or out of range/);
  });

  it.each([
    ['AND', '\x80\x00'],
    ['OR', '\xfe\x01'],
    ['XOR', '\x96\x01'],
    ['DIFF', '\x10\x01'],
    ['DIFF1', '\x0e\x00'],
    ['ANDOR', '\xe0\x00'],
    ['ONE', '\x16\x01'],
  ])('combine by %s, with the shorter ones padded', (operation, result) => {
    const { run } = startEngine('redis-8.2');
    run('MSET', 'x', '\xf0\x01', 'y', '\xcc', 'z', '\xaa');
    expect(run(`BITOP ${operation} out x y z`)).toBe(2);
    expect(run('GET out')).toBe(result);
  });
});

describe('BITFIELD', () => {
  it('wraps, saturates or refuses', () => {
    const { run } = startEngine();
    const overflowing = (rule: string) => run(`BITFIELD ${rule} SET i8 3 120 OVERFLOW ${rule} INCRBY i8 3 10 GET i8 3`);
    expect(['WRAP', 'SAT', 'FAIL'].map(overflowing)).toEqual([
      [0n, -126n, -126n],
      [0n, 127n, 127n],
      [0n, null, 120n],
    ]);
  });

  it('keeps 64 bits across nine bytes, and makes no key to read', () => {
    const { run } = startEngine();
    expect(run('BITFIELD b GET u8 #9')).toEqual([0n]);
    expect(run('EXISTS b')).toBe(0);
    expect(run('BITFIELD b SET i64 4 -9223372036854775807 GET i64 4')).toEqual([0n, -9223372036854775807n]);
    expect(run('GET b')).toBe('\x08\0\0\0\0\0\0\0\x10');
  });
});

describe('HyperLogLogs', () => {
  const elements = (from: number, to: number) => Array.from({ length: to - from }, (_, i) => `e${from + i}`);

  it('hold the same registers sparse and dense', () => {
    const counts = ['0', '3000'].map((limit) => {
      const { run } = startEngine('redis-7.2', { 'hll-sparse-max-bytes': limit });
      run('PFADD', 'h', ...elements(0, 1000));
      return { dense: run('STRLEN h') === 12304, count: run('PFCOUNT h') };
    });
    expect(counts.map(({ dense }) => dense)).toEqual([true, false]);
    expect(counts[0].count).toBe(counts[1].count);
  });

  it.each(['redis-3.0', 'redis-4.0', 'redis-7.2'])('count a union within 2%% on %s', (server) => {
    const { run } = startEngine(server);
    run('PFADD', 'a', ...elements(0, 30_000));
    run('PFADD', 'b', ...elements(20_000, 50_000));
    run('PFMERGE c a b');
    expect(Number(run('PFCOUNT c'))).toBe(run('PFCOUNT a b'));
    expect(Math.abs(Number(run('PFCOUNT c')) - 50_000)).toBeLessThan(1000);
  });

  it('cache their count in the string', () => {
    const { run } = startEngine();
    run('PFADD h a b c');
    expect(run('GETRANGE h 8 15')).toBe('\0\0\0\0\0\0\0\x80');
    expect(run('PFCOUNT h')).toBe(3n);
    expect(run('PFADD h a')).toBe(0);
    expect(run('GETRANGE h 8 15')).toBe('\x03\0\0\0\0\0\0\0');
  });

  it('refuse another string, and one whose runs do not add up', () => {
    const { run } = startEngine();
    run('SET s text');
    expect(run('PFADD s a')).toMatch(/^WRONGTYPE Key is not a valid HyperLogLog/);
    run('PFADD h a');
    run('APPEND h x');
    expect(run('PFCOUNT h')).toMatch(/^INVALIDOBJ/);
  });
});
