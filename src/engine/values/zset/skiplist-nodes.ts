/**
 * Where a skiplist's nodes live in this process: in one array of 32-bit words, each node addressed by its offset. A
 * search then touches one cache line for each node, as the server's does, and the collector has nothing to trace.
 *
 *     | score (2 words) | backward | member's slot | forward | height, form | forward | span | forward | span | …
 *                                                    └────── level 0 ─────┘ └── level 1 ──┘ └── level 2 ──┘
 */
import type { ElementForm } from '../../../memory/string.js';

export type NodeId = number;

/** Nothing ever links to the header, so its address also stands for no node. */
export const HEADER: NodeId = 0;
export const NO_NODE: NodeId = 0;
/** Enough for 4^16 members. A server's header has more levels, which no list ever reaches. */
export const TALLEST = 17;

const BACKWARD = 2;
const SLOT = 3;
const FORWARD = 4;
/** The lowest level's span is always 1, so that word is free for the height and the form. */
const SPAN = 5;
const LEVEL_WORDS = 2;
const FORM_BITS = 2;
const FORMS: readonly ElementForm[] = ['text', 'integer', 'shared'];
const GROWTH = 1.5;
/** A node has 4/3 levels on average. */
const USUAL_WORDS = 7;

const wordsFor = (height: number): number => FORWARD + height * LEVEL_WORDS;

export class SkiplistNodes {
  private words: Int32Array;
  /** The same bytes as `words`. */
  private scores: Float64Array;
  private used = wordsFor(TALLEST);
  /** In no order, and empty in the slot of a removed node. */
  readonly members: string[] = [];
  /** For each height, the first of a chain of removed nodes to use again. */
  private readonly freed: NodeId[] = [];

  constructor(expected: number) {
    this.scores = new Float64Array(Math.ceil((this.used + expected * USUAL_WORDS) / 2));
    this.words = new Int32Array(this.scores.buffer);
  }

  score(node: NodeId): number {
    return this.scores[node >> 1];
  }

  member(node: NodeId): string {
    return this.members[this.words[node + SLOT]];
  }

  form(node: NodeId): ElementForm {
    return FORMS[this.words[node + SPAN] & (2 ** FORM_BITS - 1)];
  }

  /** Of a node other than the header. */
  heightOf(node: NodeId): number {
    return this.words[node + SPAN] >> FORM_BITS;
  }

  backward(node: NodeId): NodeId {
    return this.words[node + BACKWARD];
  }

  forward(node: NodeId, level: number): NodeId {
    return this.words[node + FORWARD + level * LEVEL_WORDS];
  }

  /** The members that a level's link advances by. A link to nothing counts those that are left. */
  span(node: NodeId, level: number): number {
    return level === 0 ? Number(this.forward(node, 0) !== NO_NODE) : this.words[node + SPAN + level * LEVEL_WORDS];
  }

  /** Makes a node that is not linked yet. */
  create(member: string, score: number, form: ElementForm, height: number): NodeId {
    let node = this.freed[height] ?? NO_NODE;
    if (node === NO_NODE) node = this.extend(wordsFor(height));
    else this.freed[height] = this.forward(node, 0);
    this.members[this.words[node + SLOT]] = member;
    this.words[node + SPAN] = (height << FORM_BITS) | FORMS.indexOf(form);
    this.setScore(node, score);
    return node;
  }

  /** Gives up a node that is not linked. */
  free(node: NodeId): void {
    const height = this.heightOf(node);
    this.members[this.words[node + SLOT]] = '';
    this.setLevel(node, 0, this.freed[height] ?? NO_NODE, 0);
    this.freed[height] = node;
  }

  protected setScore(node: NodeId, score: number): void {
    this.scores[node >> 1] = score;
  }

  protected setBackward(node: NodeId, backward: NodeId): void {
    this.words[node + BACKWARD] = backward;
  }

  protected setLevel(node: NodeId, level: number, forward: NodeId, span: number): void {
    this.words[node + FORWARD + level * LEVEL_WORDS] = forward;
    if (level > 0) this.words[node + SPAN + level * LEVEL_WORDS] = span;
  }

  private extend(words: number): NodeId {
    const node = this.used;
    this.used += words;
    if (this.used > this.words.length) {
      const old = this.words;
      this.scores = new Float64Array(Math.ceil((this.used * GROWTH) / 2));
      this.words = new Int32Array(this.scores.buffer);
      this.words.set(old);
    }
    this.words[node + SLOT] = this.members.length;
    return node;
  }
}
