/** The options that `XADD` and `XTRIM` share, and those that only `XADD` has before its id. */
import { offers } from '../../target/profile.js';
import { type Arguments, integerArgument, keyword } from '../arguments.js';
import { CommandError } from '../reply.js';
import type { Session } from '../session.js';
import type { DeletePolicy, Trim } from '../stream/deletion.js';
import { idArgument } from './stream-arguments.js';

/** An approximate trim removes this many nodes' worth of entries at most, within the two bounds. */
const DEFAULT_LIMIT_NODES = 100;
const LIMIT_WITHOUT_NODE_SIZE = 10_000;
const HIGHEST_DEFAULT_LIMIT = 1_000_000;

export const syntaxError = (detail: string): CommandError => new CommandError(`ERR syntax error, ${detail}`);

export const isDeletePolicy = (word: string): word is DeletePolicy =>
  word === 'KEEPREF' || word === 'DELREF' || word === 'ACKED';

function notNegative(name: string, text: string): number {
  const value = integerArgument(text);
  if (value < 0) throw new CommandError(`ERR The ${name} argument must be >= 0.`);
  return value;
}

export class TrimOptions {
  /** The first argument that is no option. */
  next = 2;
  createsStream = true;
  producer: string | null = null;
  /** Null where the id is to be made from the entry. */
  idempotentId: string | null = null;
  private keep: Trim['keep'] | null = null;
  private approximate = false;
  private limit: number | null = null;
  private policy: DeletePolicy | null = null;

  constructor(
    private readonly session: Session,
    private readonly args: Arguments,
    adding: boolean,
  ) {
    while (this.next < args.length) {
      const word = keyword(args[this.next]);
      const taken = this.takeTrimOption(word) || (adding ? this.takeAddOption(word) : 0);
      if (taken === 0) break;
      this.next += taken;
    }
  }

  /** Checks the options against each other. Null if they ask for no trimming. */
  request(): Trim | null {
    const { keep, approximate, limit, session } = this;
    if (limit && keep === null) throw syntaxError('LIMIT cannot be used without specifying a trimming strategy');
    // An append-only file has `=` in place of `~`, with the `LIMIT` left in.
    if (limit !== null && !approximate && !session.engine.loading) {
      throw syntaxError('LIMIT cannot be used without the special ~ option');
    }
    const limited = approximate && !session.engine.loading && this.offers('redis-6.2');
    return (
      keep && {
        keep,
        approximate,
        limit: limited ? (limit ?? this.defaultLimit()) : 0,
        policy: this.policy ?? 'KEEPREF',
      }
    );
  }

  private defaultLimit(): number {
    const entries = DEFAULT_LIMIT_NODES * this.session.engine.settings.streamNodeMaxEntries;
    return Math.min(entries || LIMIT_WITHOUT_NODE_SIZE, HIGHEST_DEFAULT_LIMIT);
  }

  private offers(since: string): boolean {
    return offers(this.session.engine.profile, since);
  }

  /** Each of these returns the number of arguments that it took. */
  private takeTrimOption(word: string): number {
    const { args, next } = this;
    if (isDeletePolicy(word) && this.policy === null && this.offers('redis-8.2')) {
      this.policy = word;
      return 1;
    }
    if (next + 1 === args.length || (word !== 'MAXLEN' && !this.offers('redis-6.2'))) return 0;
    if (word === 'LIMIT') {
      this.limit = notNegative(word, args[next + 1]);
      return 2;
    }
    if (word !== 'MAXLEN' && word !== 'MINID') return 0;
    if (this.keep !== null && this.offers('redis-6.2')) {
      throw syntaxError('MAXLEN and MINID options at the same time are not compatible');
    }
    const signed = next + 2 < args.length && (args[next + 1] === '~' || args[next + 1] === '=');
    const threshold = args[next + (signed ? 2 : 1)];
    this.approximate = signed && args[next + 1] === '~';
    this.keep = word === 'MAXLEN' ? { length: notNegative(word, threshold) } : { from: idArgument(threshold) };
    return signed ? 3 : 2;
  }

  private takeAddOption(word: string): number {
    const { args, next } = this;
    if (word === 'NOMKSTREAM' && this.offers('redis-6.2')) {
      this.createsStream = false;
      return 1;
    }
    const taken = word === 'IDMP' ? 3 : word === 'IDMPAUTO' ? 2 : 0;
    if (taken === 0 || next + taken > args.length || !this.offers('redis-8.6')) return 0;
    if (this.producer !== null) throw syntaxError('IDMP/IDMPAUTO specified multiple times');
    this.producer = args[next + 1];
    this.idempotentId = word === 'IDMP' ? args[next + 2] : null;
    if (this.producer === '') throw syntaxError(`${word} requires a non-empty producer ID`);
    if (this.idempotentId === '') throw syntaxError('IDMP requires a non-empty idempotent ID');
    return taken;
  }
}
