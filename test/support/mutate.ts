/**
 * Seeded mutations of valid inputs, for fuzzing parsers.
 *
 *     FUZZ_RUNS=100000 FUZZ_SEED=7 npx vitest run fuzz
 */
import { AnatomyError } from '../../src/base/error.js';
import { Random } from '../../src/engine/random.js';

const SEED = Number(process.env.FUZZ_SEED ?? 1);
const EDGE_BYTES = [0x00, 0x01, 0x0a, 0x0d, 0x20, 0x22, 0x3f, 0x40, 0x7f, 0x80, 0x81, 0xc3, 0xfe, 0xff];
const EDGE_NUMBERS = ['0', '-1', '255', '65536', '2147483648', '4294967296', '9007199254740993', '1'.padEnd(30, '0')];
const MOST_EDITS = 4;
const LONGEST_SPAN = 32;

/** For a test's timeout: a long run takes as long as it takes. */
export const FUZZ_TIMEOUT = process.env.FUZZ_RUNS ? 0 : undefined;

/** A copy of `sample` with a few edits. `words` are the format's own tokens, to be put in wrong places. */
function mutate(sample, random, words = []) {
  const pick = (choices) => choices[random.below(choices.length)];
  let bytes = Buffer.from(sample);
  for (let edits = 1 + random.below(MOST_EDITS); edits > 0; edits--) {
    const at = random.below(bytes.length + 1);
    const span = 1 + random.below(LONGEST_SPAN);
    const splice = (from, length, ...parts) =>
      Buffer.concat([
        bytes.subarray(0, from),
        ...parts.map((part) => Buffer.from(part)),
        bytes.subarray(from + length),
      ]);
    bytes = pick([
      () => splice(at, 1, [bytes[at] ^ (1 << random.below(8))]),
      () => splice(at, 1, [random.below(256)]),
      () => splice(at, 1, [pick(EDGE_BYTES)]),
      () => splice(at, 4, Buffer.alloc(4, pick(EDGE_BYTES))),
      () => splice(at, span),
      () => splice(at, 0, bytes.subarray(random.below(bytes.length + 1)).subarray(0, span)),
      () => splice(at, 0, pick([...words, ...EDGE_NUMBERS])),
      () => bytes.subarray(0, at),
      () => {
        const digits = /\d+/.exec(bytes.toString('latin1', at));
        return digits ? splice(at + digits.index, digits[0].length, pick(EDGE_NUMBERS)) : bytes;
      },
    ])();
  }
  return bytes;
}

/**
 * Gives `read` mutations of the samples, and fails on any error but an `AnatomyError`. Resolves to how many were
 * accepted and how many refused, so that a test can tell that both paths were taken.
 */
export async function fuzz(samples, read, { runs = 300, words = [] } = {}) {
  const random = new Random(SEED);
  const outcomes = { accepted: 0, refused: 0 };
  for (let run = 0; run < Number(process.env.FUZZ_RUNS ?? runs); run++) {
    const bytes = mutate(samples[run % samples.length], random, words);
    try {
      await read(bytes);
      outcomes.accepted++;
    } catch (error) {
      if (!(error instanceof AnatomyError)) {
        throw new Error(`Run ${run} of seed ${SEED} crashed on base64 ${bytes.toString('base64')}`, { cause: error });
      }
      outcomes.refused++;
    }
  }
  return outcomes;
}
