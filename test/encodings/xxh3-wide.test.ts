import { expect, it } from 'vitest';
import { xxh3Wide } from '../../src/encodings/xxh3.js';

// What the xxHash library answers, at both ends of each range of lengths.
it.each([
  [8, 0xe4b9dd0b66ff3c50n, 0xebabbd0695002ff6n],
  [9, 0x82ddc95bc7600767n, 0x1c69c3f04aaed08cn],
  [16, 0xddf6c1254d70f767n, 0x94eaa17b20756f46n],
  [17, 0x263f67af63088041n, 0x735fe434ded90c3cn],
  [97, 0xbc31691d04ea6efen, 0xfee64835dcb60271n],
  [128, 0xdd9e5aa9bd51cc9cn, 0xc6bd21ecc865f29fn],
  [129, 0x00433635cf8d872en, 0x7f4accb76587485bn],
  [240, 0x89e3a0a2ee355d25n, 0xd10beb4e0599e4b3n],
  [241, 0x75f4da43f23cce5an, 0x541b19226f0052e8n],
  [2100, 0x33d0826de6e5fcc0n, 0xb21bfac9b2686b00n],
])('gives the 128-bit XXH3 of %i bytes', (length, high, low) => {
  expect(xxh3Wide(Buffer.from(Array.from({ length }, (_, i) => i * 7)))).toEqual({ high, low });
});
