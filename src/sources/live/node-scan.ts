/** Scans one node: a page of names from SCAN, a glance at each, and then the questions that size them. */
import { performance } from 'node:perf_hooks';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Examiner, examine, examinerOf } from './examine.js';
import { type Finding, type Glance, glanceOf, keyTypeOf } from './finding.js';
import { pursue, type Setback } from './inquiry.js';
import type { LiveNode } from './node.js';
import type { LiveOptions } from './options.js';
import { allowed } from './questions.js';
import { RecentKeys } from './recent-keys.js';
import type { Position } from './resume.js';
import { Sampler } from './sample.js';
import type { Skimmer } from './skimmer.js';
import { Throttle } from './throttle.js';
import { encode, Refusal } from './wire.js';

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

/** Time that this process spent on other nodes' answers is no latency of this one. */
const idleMs = (): number => performance.eventLoopUtilization().idle;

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
      const recent = new RecentKeys(Math.max(keys, this.throttle.pageSize));
      do {
        if (this.context.signal.aborted) return;
        this.position = { db, cursor: await this.readPage(this.position, recent) };
      } while (this.position.cursor !== '0');
      this.position = { db: db + 1, cursor: '0' };
    }
    this.position = null;
  }

  /** Returns the cursor of the next page. */
  private async readPage({ db, cursor }: Position, recent: RecentKeys): Promise<string> {
    const { connection } = this.node;
    const before = idleMs();
    const [page] = await connection.pipeline(encode('SCAN', cursor, 'COUNT', this.throttle.pageSize), 1);
    this.throttle.observe(idleMs() - before);
    if (page instanceof Refusal) throw connection.refused('SCAN', page, 'A scan needs SCAN and TYPE at least.');
    const [next, names] = page as [string, string[]];
    const fresh = names.filter((key) => recent.add(key));
    this.repeated += names.length - fresh.length;
    const glances = await this.glanceAt(fresh.filter(() => this.sampler.takes()));
    const inquiries = glances.map((glance) => examine(this.examiner, glance));
    await pursue(connection, inquiries, {
      finished: (result, index) => {
        if (typeof result === 'string') this.setBack(result, glances[index].key);
        else this.context.tally.found(this.node, db, result);
      },
      rest: (steps) => this.rest(steps * KEYS_PER_STEP),
    });
    await this.rest(names.length);
    return next;
  }

  /** The keys that are there and have to be measured. Most of a big scan's time is spent here. */
  private async glanceAt(keys: readonly string[]): Promise<Glance[]> {
    const { connection, questions } = this.node;
    const { skimmer, tally } = this.context;
    const each = allowed(questions.firstUsage) ? 2 : 1;
    let commands = '';
    for (const key of keys) commands += questions.type(key) + (questions.firstUsage(key) ?? '');
    const answers = await connection.pipeline(commands, each * keys.length);
    const glances: Glance[] = [];
    for (const [at, key] of keys.entries()) {
      const glance = glanceOf(key, answers[each * at], each === 2 ? answers[each * at + 1] : null);
      if (typeof glance === 'string') {
        this.setBack(glance, key);
        continue;
      }
      const estimate = glance.usage === null ? null : skimmer?.skim(keyTypeOf(glance.typeName), glance.usage);
      if (typeof estimate === 'number') tally.skimmed(this.node, glance, estimate);
      else glances.push(glance);
    }
    return glances;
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
