import fc from 'fast-check';
import { expect, it } from 'vitest';
import { streamOf } from '../../src/base/byte-stream.js';
import { countLineEnds, RespParser } from '../../src/encodings/resp.js';
import { resp } from '../support/files.js';

const LIMITS = { argumentBytes: 200_000, argumentCount: 100, commandBytes: 300_000, lineBytes: 100 };

function parse(text, pieceBytes = text.length) {
  const parser = new RespParser(LIMITS);
  const requests = [];
  for (let at = 0; at < text.length; at += pieceBytes) {
    const piece = streamOf(Buffer.from(text.slice(at, at + pieceBytes), 'latin1'));
    while (parser.fill(piece) > 0) {
      for (let request = parser.next(); request !== null; request = parser.next())
        requests.push([parser.line, request]);
    }
  }
  return { parser, requests };
}

it('gives the same commands and lines however the bytes are cut into pieces', () => {
  const word = fc.string({ unit: fc.constantFrom('a', '\r', '\n', '*', '$', '1', '\0'), maxLength: 30 });
  const commands = fc.array(fc.array(word, { minLength: 1, maxLength: 4 }));
  const property = fc.property(commands, fc.integer({ min: 1, max: 40 }), (sent, pieceBytes) => {
    const expected = sent.map((args, at) => [resp(...sent.slice(0, at)).split('\n').length, args]);
    expect(parse(resp(...sent), pieceBytes).requests).toEqual(expected);
  });
  fc.assert(property, { seed: 1 });
});

it('takes an argument that is longer than its buffer', () => {
  const value = 'x'.repeat(150_000);
  expect(parse(resp(['SET', 'k', value])).requests).toEqual([[1, ['SET', 'k', value]]]);
});

it('gives lines of text between commands, and passes over an empty command', () => {
  const { requests } = parse(`#TS:5\r\n*0\r\n${resp('PING')}GET a\n`);
  expect(requests).toEqual([
    [1, '#TS:5'],
    [3, ['PING']],
    [6, 'GET a'],
  ]);
});

it('tells how much of a command has come', () => {
  expect(parse(`${resp('PING')}*2\r\n$3\r\nGET\r\n$1`).parser.unfinished).toBe(15);
});

it.each([
  ['*101\r\n', 'invalid multibulk length'],
  ['*1\r\n$200001\r\n', 'invalid bulk length'],
  ['*1\r\n$-1\r\n', 'invalid bulk length'],
  ['*1\r\n$1\r\nab\r\n', 'invalid bulk length'],
  ['*1\r\n+OK\r\n', "expected '$', got '+'"],
  ['x'.repeat(101), 'too big inline request'],
  [resp(Array(3).fill('x'.repeat(150_000))), 'too big request'],
])('refuses bad request %#', (text, message) => {
  expect(() => parse(text)).toThrow(message);
});

it('counts line ends as a plain loop does', () => {
  const bytes = fc.array(fc.constantFrom(0x0a, 0x0b, 0x8a, 0, 0xff), { maxLength: 40 });
  const property = fc.property(bytes, (list) => {
    const view = new DataView(Uint8Array.from(list).buffer);
    expect(countLineEnds(view, 0, list.length)).toBe(list.filter((byte) => byte === 0x0a).length);
  });
  fc.assert(property, { seed: 1 });
});
