/** Plays one random sequence in the engine and on a server, and compares all that chance has no say in. */
import { Engine } from '../../src/engine/engine.js';
import { Random } from '../../src/engine/random.js';
import { CommandError, type Reply, renderReply } from '../../src/engine/reply.js';
import { offers } from '../../src/target/profile.js';
import type { Target } from '../../src/target/target.js';
import { Draw, KEYS } from './draw.js';
import { KEYSPACE, TEMPLATES } from './templates.js';
import { exchange, parseWire, type Wire } from './wire.js';

const COMMANDS_PER_SEQUENCE = 120;
const SHOWN_HISTORY = 4;
const LIMITS = {
  'hash-max-ziplist-entries': [4, 128, 512],
  'hash-max-ziplist-value': [12, 64, 300],
  'set-max-intset-entries': [4, 512],
  'set-max-listpack-entries': [6, 128],
  'zset-max-ziplist-entries': [4, 128],
  'zset-max-ziplist-value': [12, 64, 300],
  'list-max-ziplist-size': [3, 128, -1, -2],
  'stream-node-max-entries': [4, 100],
  'hll-sparse-max-bytes': [100, 3000],
};
const UNORDERED = /^(KEYS|SMEMBERS|SINTER|SUNION|SDIFF|[HSZ]SCAN|HGETALL|HKEYS|HVALS)$/;
const RANDOM = /^(SPOP|SRANDMEMBER|HRANDFIELD|ZRANDMEMBER)$/;

const sorted = (wire: Wire): Wire => (Array.isArray(wire) ? wire.map(sorted).sort() : wire);
const outline = (wire: Wire): Wire => (Array.isArray(wire) ? wire.map(outline) : wire[0] === '-' ? wire : wire[0]);

/** What is compared of a reply. A table's size is compared apart, since its hash seed can move it. */
const VIEWS = { whole: (wire: Wire) => wire, sorted, outline, table: outline, nothing: () => '' };

interface Step {
  args: string[];
  expected: Wire;
  view: keyof typeof VIEWS;
}

class Player {
  readonly steps: Step[] = [];
  private readonly session;
  /** Whether a pack may have been filled from a table, in the order of that table's hash seed. */
  private shuffled = false;

  constructor(private readonly engine: Engine) {
    this.session = engine.openSession();
  }

  /** The engine leaves `HELLO` to `serve`. */
  speakResp3(): void {
    this.session.protocol = 3;
    this.send(['HELLO', '3'], 'nothing');
  }

  /** Asks the engine alone. */
  ask(...args: string[]): Reply {
    return this.engine.execute(this.session, args);
  }

  send(args: string[], view: Step['view']): void {
    const [expected] = parseWire(renderReply(this.ask(...args), this.session.protocol));
    this.steps.push({ args, expected, view });
  }

  play(args: string[]): void {
    const [name, key] = args;
    // Two faults of real servers: Valkey breaks the protocol over the first, and Redis 8.6 stops over the second.
    if (name === 'HPERSIST' && this.ask('HLEN', key) instanceof CommandError) return;
    const fields = name === 'HSETEX' ? args.slice(args.indexOf('FIELDS') + 2).filter((_, at) => at % 2 === 0) : [];
    if (new Set(fields).size < fields.length) return;
    const fromTable = args.slice(1, 5).some((word) => KEYS.includes(word) && this.encodingOf(word) === 'hashtable');
    const unordered = UNORDERED.test(name) && (fromTable || this.shuffled || !/^(H|SMEMBERS|SSCAN)/.test(name));
    this.shuffled ||= fromTable && /^S\w+STORE$/.test(name);
    this.send(args, RANDOM.test(name) ? 'outline' : unordered ? 'sorted' : 'whole');
    if (name === 'SPOP') {
      this.send(['SCARD', key], 'whole');
      this.send(['DEL', key], 'whole');
    }
    for (const touched of KEYS) if (args.includes(touched)) this.probe(touched);
  }

  private encodingOf(key: string): Reply {
    return this.ask('OBJECT', 'ENCODING', key);
  }

  private probe(key: string): void {
    const encoding = this.encodingOf(key);
    const expanded = encoding === 'hashtable' || encoding === 'skiplist';
    this.send(['OBJECT', 'ENCODING', key], 'whole');
    if (this.engine.profile.usage !== null)
      this.send(['MEMORY', 'USAGE', key, 'SAMPLES', '0'], expanded ? 'table' : 'whole');
    // A stream's consumers carry the real time, and old sorted sets are dumped in the order of their table.
    const groups = encoding === 'stream' || encoding === 'unknown' ? this.ask('XINFO', 'GROUPS', key) : null;
    const unstable = (Array.isArray(groups) && groups.length > 0) || (this.shuffled && encoding === 'listpack');
    const ordered = !expanded || (encoding === 'skiplist' && offers(this.engine.profile, 'redis-4.0'));
    if (ordered && !unstable) this.send(['DUMP', key], 'whole');
  }
}

function compose(target: Target, family: string, seed: number): Step[] {
  const random = new Random(seed);
  const player = new Player(new Engine(target, { now: Date.now(), seed }));
  const draw = new Draw(random, (key) => String(player.ask('DUMP', key)));
  player.send(['FLUSHALL'], 'whole');
  if (seed % 2 === 1 && offers(target.profile, 'redis-6.0')) player.speakResp3();
  for (const [name, values] of Object.entries(LIMITS))
    player.send(['CONFIG', 'SET', name, String(draw.pick(values))], 'outline');
  const others = Object.values(TEMPLATES).flat();
  for (let count = 0; count < COMMANDS_PER_SEQUENCE; count++) {
    const dice = random.fraction();
    const args = draw.command(
      draw.pick(dice < 0.06 ? KEYSPACE : dice < 0.08 && count > 20 ? others : TEMPLATES[family]),
    );
    player.play(random.fraction() < 0.06 && !args[0].endsWith('SCAN') ? draw.spoil(args) : args);
  }
  return player.steps;
}

const shown = (value: unknown) =>
  JSON.stringify(value ?? 'no reply', (_, part) =>
    typeof part === 'string' && part.length > 200 ? `${part.slice(0, 60)}… (${part.length})` : part,
  ).slice(0, 400);

export interface Verdict {
  compared: number;
  /** The first difference, after which the two may hold different data. */
  mismatch: string | null;
  /** `MEMORY USAGE` of each table and skiplist: the engine's and the server's. */
  tables: [number, number][];
}

export async function compareSequence(socket: string, target: Target, family: string, seed: number): Promise<Verdict> {
  const steps = compose(target, family, seed);
  const replies = await exchange(
    socket,
    steps.map(({ args }) => args),
  );
  const tables: Verdict['tables'] = [];
  for (const [index, { args, expected, view }] of steps.entries()) {
    const actual = replies[index];
    if (actual !== undefined && JSON.stringify(VIEWS[view](actual)) === JSON.stringify(VIEWS[view](expected))) {
      if (view === 'table') tables.push([Number(expected.slice(1)), Number(actual.slice(1))]);
      continue;
    }
    const history = steps.slice(0, index + 1).filter((step) => !/^(OBJECT|MEMORY|DUMP|CONFIG)$/.test(step.args[0]));
    const lines = [
      `${family}, seed ${seed}: ${shown(args)}`,
      `engine ${shown(expected)}`,
      `server ${shown(actual)}`,
      ...history
        .slice(-SHOWN_HISTORY)
        .reverse()
        .map((step) => `after ${shown(step.args)}`),
    ];
    return { compared: index, mismatch: lines.join('\n    '), tables };
  }
  return { compared: steps.length, mismatch: null, tables };
}
