/** What a stream remembers so that a producer can repeat an `XADD` without adding a second entry. */
import type { StreamId } from '../../encodings/stream-id.js';
import type { Meter } from '../../memory/meter.js';
import { meterIdempotentIds, meterProducers, meterTrees, StreamTree } from '../../memory/stream.js';
import { idempotentIdExpired } from '../../rdb/values/stream-walk.js';
import type { Runtime } from '../runtime.js';
import { RadixTree } from '../tables/radix-tree.js';

/** How often a server looks for ids that have expired. */
const SWEEP_MILLISECONDS = 1000;

export interface Producer {
  readonly name: string;
  /** From each idempotent id to the entry that it made, oldest first. */
  readonly ids: Map<string, StreamId>;
  /** The most ids that it has had, which sized its dict. */
  peak: number;
}

export class Idempotency {
  seconds: number;
  mostIds: number;
  added = 0n;
  duplicates = 0n;
  private tree: RadixTree<Producer> | null = null;
  private sweptAt: number;

  constructor(private readonly runtime: Runtime) {
    this.seconds = runtime.settings.streamIdmpDuration;
    this.mostIds = runtime.settings.streamIdmpMaxsize;
    this.sweptAt = runtime.now;
  }

  /** The producers as the server's periodic sweep has left them, or null if there are none. */
  get producers(): RadixTree<Producer> | null {
    if (this.runtime.now - this.sweptAt >= SWEEP_MILLISECONDS) this.sweep();
    return this.tree;
  }

  /** The producer of that name, which is created if need be. */
  producer(name: string): Producer {
    this.tree = this.producers ?? new RadixTree(this.runtime.profile);
    let producer = this.tree.get(name);
    if (producer === undefined) {
      producer = { name, ids: new Map(), peak: 0 };
      this.tree.add(name, producer);
    }
    return producer;
  }

  /** Takes an id over from a dump or from another stream. */
  restore(producer: Producer, name: string, id: StreamId): void {
    if (!producer.ids.has(name)) producer.ids.set(name, id);
    producer.peak = Math.max(producer.peak, producer.ids.size);
  }

  record(producer: Producer, name: string, id: StreamId): void {
    this.restore(producer, name, id);
    this.added++;
    if (producer.ids.size > this.mostIds) producer.ids.delete(producer.ids.keys().next().value as string);
  }

  /** A change of either limit forgets every id. */
  configure(seconds: number, mostIds: number): void {
    if (seconds !== this.seconds || mostIds !== this.mostIds) this.tree = null;
    this.seconds = seconds;
    this.mostIds = mostIds;
  }

  /** A producer's ids from the first one that has not expired. */
  currentIds({ ids }: Producer): [string, StreamId][] {
    const all = [...ids];
    const first = all.findIndex(([, id]) => !this.hasExpired(id));
    return first < 0 ? [] : all.slice(first);
  }

  copyFrom(other: Idempotency): void {
    this.configure(other.seconds, other.mostIds);
    this.added = other.added;
    this.duplicates = other.duplicates;
    for (const { name, ids } of other.producers?.values() ?? []) {
      const producer = this.producer(name);
      for (const [idName, id] of ids) this.restore(producer, idName, id);
    }
  }

  measure(meter: Meter): void {
    const { producers } = this;
    if (producers === null) return;
    meterTrees(meter, StreamTree.PRODUCERS, producers);
    for (const producer of producers.values()) {
      meter.subject = producer;
      meterProducers(meter, producer.ids.size, producer.peak, 1);
      for (const name of producer.ids.keys()) meterIdempotentIds(meter, name.length, 1);
    }
  }

  private hasExpired(id: StreamId): boolean {
    return idempotentIdExpired(id, this.seconds, this.runtime.now);
  }

  private sweep(): void {
    this.sweptAt = this.runtime.now;
    for (const { name, ids } of this.tree?.values() ?? []) {
      for (const [idName, id] of ids) {
        if (!this.hasExpired(id)) break;
        ids.delete(idName);
      }
      if (ids.size === 0) this.tree?.delete(name);
    }
    if (this.tree?.keys === 0) this.tree = null;
  }
}
