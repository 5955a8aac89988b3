/** Glob patterns over bytes, as `KEYS` and `SCAN … MATCH` read them: `*`, `?`, `[a-z]`, `[^abc]` and `\` to escape. */

const [STAR, QUESTION, OPEN, CLOSE, CARET, DASH, BACKSLASH] = Buffer.from('*?[]^-\\');

/** A step below 256 is that byte. From `FIRST_SET` up it is an index into the sets. */
const ANY_RUN = -1;
const ANY_BYTE = -2;
const FIRST_SET = 256;

export class Glob {
  private readonly steps: Int32Array;
  private readonly sets: Uint8Array[] = [];

  constructor(pattern: Uint8Array) {
    const steps: number[] = [];
    for (let at = 0; at < pattern.length; at++) {
      const byte = pattern[at];
      if (byte === STAR) steps.push(ANY_RUN);
      else if (byte === QUESTION) steps.push(ANY_BYTE);
      else if (byte === OPEN) {
        steps.push(FIRST_SET + this.sets.length);
        at = this.readSet(pattern, at + 1);
      } else steps.push(byte === BACKSLASH && at + 1 < pattern.length ? pattern[++at] : byte);
    }
    this.steps = Int32Array.from(steps);
  }

  /** Only the latest `*` is ever retried, so the time is at most the product of the two lengths. */
  matches(bytes: Uint8Array, start = 0, end = bytes.length): boolean {
    const { steps } = this;
    let step = 0;
    let retryStep = -1;
    let retryAt = start;
    for (let at = start; at < end; ) {
      if (step < steps.length && steps[step] === ANY_RUN) {
        if (++step === steps.length) return true;
        retryStep = step;
        retryAt = at;
      } else if (step < steps.length && this.accepts(steps[step], bytes[at])) {
        step++;
        at++;
      } else if (retryStep < 0) return false;
      else {
        step = retryStep;
        at = ++retryAt;
      }
    }
    while (step < steps.length && steps[step] === ANY_RUN) step++;
    return step === steps.length;
  }

  private accepts(step: number, byte: number): boolean {
    return step === byte || step === ANY_BYTE || (step >= FIRST_SET && this.sets[step - FIRST_SET][byte] === 1);
  }

  /** Returns the position of the closing bracket. A set that is never closed runs to the end. */
  private readSet(pattern: Uint8Array, start: number): number {
    const negated = pattern[start] === CARET;
    const member = negated ? 0 : 1;
    const set = new Uint8Array(256).fill(1 - member);
    let at = negated ? start + 1 : start;
    for (; at < pattern.length && pattern[at] !== CLOSE; at++) {
      if (pattern[at] === BACKSLASH && at + 1 < pattern.length) set[pattern[++at]] = member;
      else if (pattern[at + 1] === DASH && at + 2 < pattern.length) {
        set.fill(member, Math.min(pattern[at], pattern[at + 2]), Math.max(pattern[at], pattern[at + 2]) + 1);
        at += 2;
      } else set[pattern[at]] = member;
    }
    this.sets.push(set);
    return at;
  }
}
