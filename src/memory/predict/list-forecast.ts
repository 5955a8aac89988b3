/**
 * A list while it is being loaded or pushed to. Only its last nodes are remembered, since list-compress-depth leaves
 * those as they are, and which they are is known only at the end.
 */
import { decimalLength } from '../../encodings/integer.js';
import { lzfCompress } from '../../encodings/lzf.js';
import type { Pack, PackValue } from '../../encodings/pack.js';
import { type PackKind, packEntryAt, packHeaderBytes } from '../../encodings/pack-survey.js';
import { newPack } from '../../encodings/packs.js';
import type { Target } from '../../target/target.js';
import { meterLinkedElement, meterLinkedList, meterQuicklist, meterQuicklistNode, type NodeSizes } from '../list.js';
import { type ListNodes, type ListPiece, NOT_KEPT } from '../list-nodes.js';
import { Meter } from '../meter.js';
import { meterPack } from '../pack.js';
import {
  exceedsNode,
  fitsNode,
  isPlainElement,
  keepsCompression,
  triesCompression,
  unwrapsNode,
} from '../quicklist-rules.js';
import type { History, ValueShape } from '../shape.js';
import { elementForm, loadsIntoEmbstr, sharesIntegers } from '../string.js';
import { PackForecast } from './pack-forecast.js';

/** Whether the target keeps the nodes as the dump has cut them, instead of pushing element by element. */
function keepsNodes({ profile }: Target, { stored }: ValueShape, history: History): boolean {
  if (history === 'afresh' || profile.list === 'linkedlist') return false;
  return stored === 'ziplist-nodes' || (stored === 'listpack-nodes' && profile.pack === 'listpack');
}

function compressedSize(bytes: Uint8Array): number {
  return lzfCompress(bytes, bytes.length)?.length ?? 0;
}

export class ListForecast {
  private target!: Target;
  private shape!: ValueShape;
  private history: History = 'loaded';
  private keepsNodes = false;
  /** The nodes that are final, or the elements of a linked list. */
  private done!: Meter;
  private nodes = 0;
  /** The last nodes, each with the size that it has if it is compressed. */
  private recent: NodeSizes[] = [];
  private readonly open = new PackForecast();
  /** The open node's real bytes, where they may have to be compressed. */
  private contents: Pack | null = null;
  private outgrewPack = false;
  private finished = false;

  begin(target: Target, shape: ValueShape, history: History): this {
    if (this.target !== target) this.done = new Meter(target);
    this.target = target;
    this.shape = shape;
    this.history = history;
    this.keepsNodes = keepsNodes(target, shape, history);
    this.done.reset();
    this.nodes = this.recent.length = 0;
    this.outgrewPack = this.finished = false;
    this.openNode();
    return this;
  }

  add({ pieces, count, bytes }: ListNodes): void {
    for (let index = 0; index < count; index++) {
      const piece = pieces[index];
      const { kind, start, size } = piece;
      if (kind === 'element' || (kind === 'plain' && !this.keepsNodes)) this.push(size, piece.integer, bytes, start);
      else if (this.keepsNodes && (kind === 'plain' || kind === this.target.profile.pack)) this.keep(piece, bytes);
      else this.pushEntries(kind as PackKind, bytes, start, start + size);
    }
  }

  /** Adds the nodes that the shape still holds, and lists the whole list. It may be asked again. */
  measure(meter: Meter): void {
    const { shape } = this;
    // A list's only node is sized by its header, unless it has to be written anew.
    if (!this.keepsNodes || shape.nodes.pieces[0].kind !== meter.profile.pack) shape.complete();
    if (!this.finished) this.add(shape.nodes);
    this.finished = true;
    const { profile } = meter;
    if (profile.list === 'linkedlist') {
      this.measureLinked(meter);
      return;
    }
    this.closeNode();
    const [first] = this.recent;
    if (this.nodes === 1 && this.isBare(first)) {
      meter.encoding = 'listpack';
      meterPack(meter, 'listpack', first.size, first.payload);
      return;
    }
    meter.encoding = 'quicklist';
    meterQuicklist(meter);
    meter.absorb(this.done);
    for (const node of this.recent) meterQuicklistNode(meter, node.compressed > 0 ? { ...node, compressed: 0 } : node);
  }

  private isBare(node: NodeSizes): boolean {
    const { profile, settings } = this.target;
    if (profile.list !== 'listpack-then-quicklist' || node.name === 'plain') return false;
    if (this.history === 'afresh') return !this.outgrewPack;
    return this.shape.stored !== 'ziplist' && unwrapsNode(settings.listMaxSize, node.size, node.elements, false);
  }

  private measureLinked(meter: Meter): void {
    const { listMaxEntries, listMaxValue } = this.target.settings;
    const { shape } = this;
    const asBlob = this.history === 'loaded' && shape.stored === 'ziplist';
    if (shape.length <= listMaxEntries && (asBlob || shape.largestElement <= listMaxValue)) {
      meter.encoding = 'ziplist';
      meterPack(meter, 'ziplist', asBlob ? shape.blobBytes : this.open.size, this.open.payload);
      return;
    }
    meter.encoding = 'linkedlist';
    meterLinkedList(meter);
    meter.absorb(this.done);
  }

  private pushEntries(kind: PackKind, bytes: Buffer, start: number, end: number): void {
    for (let at = start + packHeaderBytes(kind); at < end - 1; ) {
      const { isInteger, integer, dataAt, dataLength, end: next } = packEntryAt(kind, bytes, at);
      if (isInteger) this.push(decimalLength(integer), integer, bytes, dataAt);
      else this.push(dataLength, Number.NaN, bytes, dataAt);
      at = next;
    }
    if (this.keepsNodes) this.closeNode();
  }

  private push(length: number, integer: number, bytes: Buffer, start: number): void {
    const { profile, settings } = this.target;
    if (profile.list === 'linkedlist') {
      this.link(length, integer);
    } else if (!this.keepsNodes && !this.hasRoom(length)) {
      this.closeNode();
      if (isPlainElement(profile, settings.listMaxSize, length)) {
        const kept = this.compresses() && start !== NOT_KEPT;
        this.addNode('plain', 1, length, length, kept ? compressedSize(bytes.subarray(start, start + length)) : 0);
        return;
      }
    }
    this.open.add(length, integer);
    this.contents?.append(packValue(length, integer, bytes, start));
  }

  private link(length: number, integer: number): void {
    const { profile, settings } = this.target;
    this.outgrewPack ||= this.shape.length > settings.listMaxEntries || length > settings.listMaxValue;
    const asText = this.outgrewPack && this.shape.stored === 'elements' && loadsIntoEmbstr(profile, integer);
    const form = asText ? 'text' : elementForm(integer, sharesIntegers(this.target, this.history === 'loaded'));
    meterLinkedElement(this.done, length, form, 1);
  }

  private hasRoom(length: number): boolean {
    const { profile, settings } = this.target;
    const { size, entries } = this.open;
    if (this.history === 'afresh' && profile.list === 'listpack-then-quicklist' && !this.outgrewPack) {
      if (!exceedsNode(settings.listMaxSize, size + length, entries + 1)) return true;
      this.outgrewPack = true;
    }
    return fitsNode(profile, settings.listMaxSize, size, entries, length);
  }

  private keep({ kind, entries, size, payload, start, compressed }: ListPiece, bytes: Buffer): void {
    // The dump's own compression is the same algorithm on the same bytes.
    const known = compressed > 0 || !this.compresses() || start === NOT_KEPT;
    this.addNode(
      kind,
      entries,
      size,
      payload,
      known ? compressed : compressedSize(bytes.subarray(start, start + size)),
    );
  }

  /** Whether the next node is far enough from the head to be compressed. */
  private compresses(): boolean {
    const depth = this.target.settings.listCompressDepth;
    return depth > 0 && this.nodes >= depth && this.target.profile.list !== 'linkedlist';
  }

  private openNode(): void {
    this.open.begin(this.target.profile);
    this.contents = this.compresses() ? newPack(this.target.profile) : null;
  }

  private closeNode(): void {
    const { entries, size, payload } = this.open;
    if (entries === 0) return;
    const compressed = this.contents === null ? 0 : compressedSize(Buffer.from(this.contents.text(), 'latin1'));
    this.addNode(this.target.profile.pack, entries, size, payload, compressed);
  }

  private addNode(name: string, elements: number, size: number, payload: number, lzfSize: number): void {
    const worthIt = this.compresses() && triesCompression(size) && keepsCompression(size, lzfSize);
    this.recent.push({ name, elements, size, requested: size, payload, compressed: worthIt ? lzfSize : 0 });
    this.nodes++;
    if (this.recent.length > Math.max(this.target.settings.listCompressDepth, 1)) {
      meterQuicklistNode(this.done, this.recent.shift() as NodeSizes);
    }
    this.openNode();
  }
}

function packValue(length: number, integer: number, bytes: Buffer, start: number): PackValue {
  if (Number.isNaN(integer)) return bytes.toString('latin1', start, start + length);
  return Number.isSafeInteger(integer) ? integer : BigInt.asIntN(64, BigInt(integer));
}
