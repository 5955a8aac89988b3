/** Scans one node: a page of names from SCAN, a glance at each, and then the questions that size them. */
import { setTimeout as sleep } from 'node:timers/promises';
import { type Examiner, examine, examinerOf } from './examine.js';
import { type Finding, type Glance, glanceOf, numberOr } from './finding.js';
import { type Inquiry, pursue, type Setback } from './inquiry.js';
import type { LiveNode } from './node.js';
import type { LiveOptions } from './options.js';
import { allowed } from './questions.js';
import { RecentKeys } from './recent-keys.js';
import type { Position } from './resume.js';
import { Sampler } from './sample.js';
import type { Skimmer } from './skimmer.js';
import { Throttle } from './throttle.js';
import { encode, Refusal } from './wire.js';
import { FIRST_SAMPLES, LEAST_PART_BYTES, MOST_ELEMENTS, SURELY_COUNTED_BYTES } from './work-limits.js';

/** Where the keys go. */
export interface Tally {
  found(node: LiveNode, db: number, finding: Finding): void;
  skimmed(node: LiveNode, glance: Glance, allocated: number): void;
  leaveOut(reason: string, key: string): void;
}

/** What the scans of all nodes share. */
export interface ScanContext {
  readonly options: LiveOptions;
  readonly wantsBytes: boolean;
  readonly skimmer: Skimmer | null;
  /** Ends the scan with the page that it is at. */
  readonly signal: AbortSignal;
  readonly tally: Tally;
  /** Awaited between requests. */
  breathe(): Promise<void>;
}

/** To the throttle, one step through a big key is worth this many keys. */
const KEYS_PER_STEP = 10;
/** While we work on the answers about one page, the server works on the questions about another. */
const PAGES_AT_ONCE = 3;

export class NodeScan {
  /** Where the next page starts; null once the last has been read. */
  position: Position | null;
  readonly sampler: Sampler;
  readonly throttle: Throttle;
  repeated = 0;
  readonly setbacks: Record<Setback, number> = { vanished: 0, changed: 0, moved: 0, forbidden: 0 };
  private readonly examiner: Examiner;

  constructor(
    readonly node: LiveNode,
    start: Position | null,
    private readonly context: ScanContext,
  ) {
    const { options, wantsBytes, signal } = context;
    this.position = start;
    this.sampler = new Sampler(options.sample ?? 1);
    this.throttle = new Throttle(options);
    this.examiner = examinerOf(node, options, wantsBytes, signal);
  }

  async run(): Promise<void> {
    const { connection, databases } = this.node;
    for (const { db, keys } of databases) {
      if (this.position === null || db < this.position.db) continue;
      if (db > this.position.db) this.position = { db, cursor: '0' };
      const refusal = await connection.select(db);
      if (refusal) throw connection.refused(`SELECT ${db}`, refusal, 'Name one database with -n.');
      if (!(await this.readDatabase(this.position, keys))) return;
      this.position = { db: db + 1, cursor: '0' };
    }
    this.position = null;
  }

  /** Returns whether it got to the end. A page that was begun is always finished, so `position` leaves no gap. */
  private async readDatabase({ db, cursor: start }: Position, keys: number): Promise<boolean> {
    const { connection } = this.node;
    const { throttle } = this;
    const recent = new RecentKeys(Math.max(keys, throttle.pageSize));
    const pages: Promise<void>[] = [];
    let cursor = start;
    let ended = false;
    try {
      while (!ended && !this.context.signal.aborted) {
        const command = encode('SCAN', cursor, 'COUNT', throttle.pageSize);
        const [answer] = await connection.pipeline(command, 1, (latency) => throttle.observe(latency));
        if (answer instanceof Refusal) throw connection.refused('SCAN', answer, 'A scan needs SCAN and TYPE at least.');
        const [next, names] = answer as [string, string[]];
        cursor = next;
        ended = cursor === '0';
        const page = this.readPage(db, names, recent);
        // It is awaited below. Until then its failure must not count as unhandled.
        page.catch(() => {});
        pages.push(page);
        while (pages.length >= (throttle.holdsBack ? 1 : PAGES_AT_ONCE)) await pages.shift();
        await this.rest(names.length);
      }
      await Promise.all(pages);
    } finally {
      await Promise.allSettled(pages);
    }
    this.position = { db, cursor };
    return ended;
  }

  private async readPage(db: number, names: readonly string[], recent: RecentKeys): Promise<void> {
    const { connection } = this.node;
    const fresh = names.filter((key) => recent.add(key));
    this.repeated += names.length - fresh.length;
    const glances = await this.glanceAt(fresh.filter(() => this.sampler.takes()));
    const inquiries = glances.map((glance) => this.measure(glance));
    await pursue(connection, inquiries, {
      finished: (result, index) => {
        if (typeof result === 'string') this.setBack(result, glances[index].key);
        else if (result !== null) this.context.tally.found(this.node, db, result);
      },
      rest: (steps) => this.rest(steps * KEYS_PER_STEP),
    });
  }

  /** The keys that are there and have to be measured. Most of a big scan's time is spent here. */
  private async glanceAt(keys: readonly string[]): Promise<Glance[]> {
    const { connection, questions } = this.node;
    const each = allowed(questions.firstUsage) ? 2 : 1;
    let commands = '';
    for (const key of keys) commands += questions.type(key) + (questions.firstUsage(key) ?? '');
    const answers = await connection.pipeline(commands, each * keys.length);
    const glances: Glance[] = [];
    for (const [at, key] of keys.entries()) {
      const glance = glanceOf(key, answers[each * at], each === 2 ? answers[each * at + 1] : null);
      if (typeof glance === 'string') this.setBack(glance, key);
      else if (!this.skims(glance, FIRST_SAMPLES)) glances.push(glance);
    }
    return glances;
  }

  /** A key of middle size may be skimmed after all, once MEMORY USAGE has counted every part of it. Then null. */
  private *measure(glance: Glance): Inquiry<Finding | Setback | null> {
    const { key, typeName, usage: first } = glance;
    const middling = first !== null && first >= SURELY_COUNTED_BYTES && first < MOST_ELEMENTS * LEAST_PART_BYTES;
    if (this.context.skimmer !== null && middling && typeName !== 'string') {
      const [usage] = yield { commands: [this.node.questions.usage(key)], work: first };
      if (this.skims({ key, typeName, usage: numberOr(usage) }, MOST_ELEMENTS)) return null;
    }
    return yield* examine(this.examiner, glance);
  }

  private skims(glance: Glance, samples: number): boolean {
    const estimate = this.context.skimmer?.skim(glance, samples) ?? null;
    if (estimate !== null) this.context.tally.skimmed(this.node, glance, estimate);
    return estimate !== null;
  }

  private setBack(setback: Setback, key: string): void {
    this.setbacks[setback]++;
    if (setback === 'forbidden') this.context.tally.leaveOut('the server lets this user learn no size of them', key);
  }

  private async rest(keys: number): Promise<void> {
    const { signal, breathe } = this.context;
    await breathe();
    const pause = keys === 0 ? 0 : this.throttle.pauseAfter(keys, performance.now());
    // The only way for a sleep to fail is to be ended early.
    if (pause >= 1) await sleep(pause, undefined, { signal }).catch(() => {});
  }
}
