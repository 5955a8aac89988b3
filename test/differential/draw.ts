/** Turns templates into commands, by seeded chance. */
import type { Random } from '../../src/engine/random.js';

export const KEYS = ['a', 'key:b', `c:${'long'.repeat(12)}`];
/** In the year 2100, so that nothing expires while a test runs. */
const FAR = 4_102_444_800_000;
const EDGES = [7, 12, 15, 23, 31, 53, 63].flatMap((bits) =>
  [-1n, 0n].flatMap((by) => [2n ** BigInt(bits) + by, -(2n ** BigInt(bits)) + by]),
);
const LENGTHS = [0, 1, 19, 20, 31, 32, 39, 40, 44, 45, 63, 64, 65, 120, 250, 253, 254, 256];
const FLOATS = ['0', '-0.5', '0.1', '3.25', '1e3', '1e17', '-7', '123456789.125', '5e-5', '12'];
const MISTAKES = ['', 'x', '-1', '0', '0.5', ' 1', '9223372036854775808', 'nan', 'NX', 'COUNT'];

export class Draw {
  /** How many names there are, how long a run of arguments gets, and how often a value is long. */
  private readonly names: number;
  private readonly longestRun: number;
  private readonly longShare: number;
  private readonly numericNames: boolean;
  private readonly timeSpread: number;
  private lastId = 0;

  constructor(
    private readonly random: Random,
    private readonly payloadOf: (key: string) => string,
  ) {
    this.names = this.pick([6, 30, 200, 700]);
    this.longestRun = this.pick([3, 10, this.names]);
    this.longShare = this.pick([0, 0, 0.02, 0.4]);
    this.numericNames = random.below(3) === 0;
    this.timeSpread = this.pick([3, 20_000, 1e9]);
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.random.below(choices.length)];
  }

  command(template: string): string[] {
    let text = template;
    while (text.includes('[')) text = text.replace(/\[([^[\]]*)\]/, (_, inner) => this.pick([inner, '']));
    text = text.replace(/\{([^}]*)\}/g, (_, inner) => `${inner} `.repeat(this.run()));
    text = text.replace(/\b(fields|pairs)\b/, (word) => {
      const count = this.run();
      return `FIELDS ${count} ${(word === 'pairs' ? 'name value ' : 'name ').repeat(count)}`;
    });
    return text
      .split(' ')
      .filter(Boolean)
      .map((word) => this.word(this.pick(word.split('|'))));
  }

  /** The command with an argument dropped, added or replaced, as a person's slip would. The first key stays. */
  spoil(args: string[]): string[] {
    const spoiled = [...args];
    const at = 2 + this.random.below(Math.min(6, args.length - 1));
    const slip = this.random.below(3);
    spoiled.splice(at, slip === 0 ? 0 : 1, ...(slip === 1 ? [] : [this.pick(MISTAKES)]));
    return spoiled;
  }

  private run(): number {
    return 1 + Math.floor(this.random.fraction() ** 2 * this.longestRun);
  }

  private text(length: number): string {
    return Array.from({ length }, () => this.pick([...'abcdefgh 01\xff\n'])).join('');
  }

  private word(word: string): string {
    const { random } = this;
    switch (word) {
      case 'key':
        return this.pick([KEYS[0], ...KEYS]);
      case 'name':
        return `${this.numericNames ? '' : 'n'}${random.below(this.names)}`;
      case 'value':
        if (random.fraction() < this.longShare)
          return this.text(this.pick([...LENGTHS, random.below(140), random.below(5000)]));
        return random.below(4) === 0 ? this.word('integer') : this.text(random.below(16));
      case 'integer':
        return String(random.below(3) === 0 ? this.pick(EDGES) : random.below(20_000) - 100);
      case 'float':
        return this.pick(FLOATS);
      case 'score':
        return random.below(3) === 0 ? this.pick([...FLOATS, 'inf', '-inf']) : String(random.below(50));
      case 'bound':
        return `${this.pick(['', '('])}${this.word('score')}`;
      case 'degrees':
        return (random.fraction() * 60 - 30).toFixed(4);
      case 'count':
        return String(random.below(this.pick([4, 40])));
      case 'index':
        return String(random.below(24) - 12);
      case 'offset':
        return String(random.below(this.pick([16, 400, 9000])));
      case 'bits':
        return `${this.pick(['i', 'u'])}${1 + random.below(63)}`;
      case 'pattern':
        return this.pick(['*', '*1', '?[0-3]*', 'k*']);
      case 'time':
        return String(FAR + random.below(this.timeSpread));
      case 'seconds':
        return String(FAR / 1000 + random.below(this.timeSpread));
      case 'ttl':
        return String(1_000_000 + random.below(1000));
      case 'next':
        this.lastId += 1 + random.below(2);
        return `${this.lastId}-${random.below(2)}`;
      case 'id':
        return `${random.below(this.lastId + 1)}-${random.below(2)}`;
      case 'group':
      case 'consumer':
        return `${word}${random.below(2)}`;
      case 'payload':
        return this.payloadOf(this.word('key'));
      default:
        return word;
    }
  }
}
