/** A skiplist and its nodes. memory/zset.ts draws them. How tall a node is, chance decides. */
import { sdsHeaderFor } from '../../encodings/sds.js';
import type { Skiplist, SkipNode } from '../../engine/values/zset/skiplist.js';
import { HEADER, NO_NODE, type NodeId } from '../../engine/values/zset/skiplist-nodes.js';
import { POINTER_BYTES } from '../../memory/string.js';
import { SKIPLIST_LEVEL_BYTES } from '../../memory/zset.js';
import type { FieldWriter, Members } from '../field-writer.js';
import { byChance, double, label, type Member, pointer, RUNNING_TOTAL, size, unknown } from '../members.js';
import { ofElement } from './element.js';
import type { Formats, Part } from './format.js';
import { writeFittedSds } from './sds.js';

const toNode = (list: Skiplist, node: NodeId, about: string): Member =>
  pointer(node === NO_NODE ? null : label(list.member(node)), about);

/** `lowest` has what some releases keep in place of the lowest level's span. */
function writeLevels(out: FieldWriter, list: Skiplist, node: NodeId, height: number, lowest: Members): void {
  for (let level = 0; level < height; level++) {
    const forward = byChance(toNode(list, list.forward(node, level), 'the next node that is this tall'), level > 0);
    const span = byChance(size(list.span(node, level), 'members that it passes, for ranks'), level > 0);
    out.grouped(`level[${level}]`, () =>
      out.struct(level === 0 ? 'zskiplistLevel0' : 'zskiplistLevel', { forward, span, ...lowest }),
    );
  }
}

function writeHeaderLevels(out: FieldWriter, list: Skiplist, lowest: Members): void {
  writeLevels(out, list, HEADER, list.height, lowest);
  out.rest(`level[${list.height}…]`, unknown('unused', 'levels that no node reaches'));
}

function writeList(out: FieldWriter, { subject: list, profile }: Part<Skiplist>): void {
  const tail = toNode(list, list.tail, 'the member with the highest score');
  const length = size(list.length, 'members');
  const level = byChance(size(list.height, 'levels of the tallest node'));
  if (profile.skiplistBytes > 0) {
    out.struct('zskiplist', {
      header: pointer('header node', 'where searches start'),
      tail,
      length,
      level,
      alloc_size: RUNNING_TOTAL,
    });
    return;
  }
  out.put('length', POINTER_BYTES, length);
  out.put('tail', POINTER_BYTES, tail);
  writeHeaderLevels(out, list, { height: level });
}

function writeHeaderNode(out: FieldWriter, { subject: list, profile }: Part<Skiplist>): void {
  const none = pointer(null, 'the header has no member');
  out.struct('zskiplistNode', {
    obj: none,
    ele: none,
    score: { ...double(0, none.about), role: 'unused' },
    backward: none,
  });
  const unused = unknown('unused', none.about);
  writeHeaderLevels(out, list, {
    sdsoffset: unused,
    height: unused,
    levels: size(profile.skiplistLevels, 'levels of this node'),
  });
}

function writeNode(out: FieldWriter, { subject: { list, id }, profile }: Part<SkipNode>): void {
  const [member, levels] = [list.member(id), list.heightOf(id)];
  const toMember = pointer(label(member), 'the member, shared with the table');
  out.struct('zskiplistNode', {
    obj: toMember,
    ele: toMember,
    score: double(list.score(id), 'a 64-bit float'),
    backward: toNode(list, list.backward(id), 'the node before'),
  });
  const height = byChance(size(levels, 'levels of this node'));
  const memberAt = out.offset + levels * SKIPLIST_LEVEL_BYTES + sdsHeaderFor(profile.sdsHeader, member.length);
  writeLevels(out, list, id, levels, {
    sdsoffset: byChance(size(memberAt, "offset of the member's bytes")),
    levels: height,
    height,
  });
  if (profile.skiplistEmbedsMember)
    writeFittedSds(out, profile, 'member', member, !out.declares('zskiplistLevel0', 'sdsoffset'));
}

export const ZSET_FORMATS: Formats = {
  zset: {
    write: (out, { profile }) =>
      out.struct('zset', {
        dict: pointer(profile.table === 'dict' ? 'dict' : 'hashtable', 'finds the score of a member'),
        zsl: pointer('zskiplist', 'keeps the members in order'),
      }),
  },
  zskiplist: { under: ['zset'], write: writeList },
  'header node': { under: ['zskiplist'], write: writeHeaderNode },
  node: { title: 'zskiplistNode', under: ['zskiplist'], of: ofElement, write: writeNode },
};
