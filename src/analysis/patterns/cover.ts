/** Finds which of a set of outlines covers another, where a wildcard stands for a part of one field. */
import { STRONG, WILDCARD } from './alphabet.js';

export const UNCOVERED = -1;
/** A search gives up after this many tries of a wildcard's length, so that no key can make it slow. */
const MOST_TRIES = 512;
const ROOT = 0;
/** The root is nobody's child, so its number can mean none. */
const NONE = 0;

/** A trie of the outlines' bytes. */
export class Cover {
  private readonly bytes: number[] = [0];
  private readonly firstChild: number[] = [NONE];
  private readonly nextSibling: number[] = [NONE];
  private readonly wildChild: number[] = [NONE];
  private readonly values: number[] = [UNCOVERED];
  private triesLeft = 0;

  constructor(private readonly classes: Uint8Array) {}

  add(outline: string, value: number): void {
    let node = ROOT;
    for (let at = 0; at < outline.length; at++) {
      const byte = outline.charCodeAt(at);
      const child = byte === WILDCARD ? this.wildChild[node] : this.childOf(node, byte);
      node = child === NONE ? this.addChild(node, byte) : child;
    }
    this.values[node] = value;
  }

  /** The value of the outline that covers this one. Of several, the one that matches most bytes early. */
  find(outline: Uint8Array, length: number): number {
    this.triesLeft = MOST_TRIES;
    return this.search(ROOT, outline, 0, length);
  }

  private search(start: number, outline: Uint8Array, from: number, length: number): number {
    let node = start;
    let at = from;
    for (; at < length && this.wildChild[node] === NONE; at++) {
      node = this.childOf(node, outline[at]);
      if (node === NONE) return UNCOVERED;
    }
    if (at === length) return this.values[node];
    const literal = this.childOf(node, outline[at]);
    let found = literal === NONE ? UNCOVERED : this.search(literal, outline, at + 1, length);
    const wild = this.wildChild[node];
    while (found === UNCOVERED && this.classes[outline[at]] !== STRONG) {
      if (++at === length) return this.values[wild];
      const next = this.childOf(wild, outline[at]);
      if (next !== NONE && this.triesLeft-- > 0) found = this.search(next, outline, at + 1, length);
    }
    return found;
  }

  private childOf(node: number, byte: number): number {
    let child = this.firstChild[node];
    while (child !== NONE && this.bytes[child] !== byte) child = this.nextSibling[child];
    return child;
  }

  private addChild(parent: number, byte: number): number {
    const child = this.bytes.push(byte) - 1;
    this.firstChild.push(NONE);
    this.wildChild.push(NONE);
    this.values.push(UNCOVERED);
    this.nextSibling.push(byte === WILDCARD ? NONE : this.firstChild[parent]);
    (byte === WILDCARD ? this.wildChild : this.firstChild)[parent] = child;
    return child;
  }
}
