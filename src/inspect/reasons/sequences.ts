/** Why a list has its encoding, and how lists, streams and arrays are cut into nodes. */
import { formatCount, plural } from '../../base/figures.js';
import type { ArrayValue } from '../../engine/array/array-value.js';
import type { StreamValue } from '../../engine/stream/stream-value.js';
import type { ListValue } from '../../engine/values/list/list-value.js';
import { PackedList } from '../../engine/values/list/packed-list.js';
import { Quicklist } from '../../engine/values/list/quicklist.js';
import { Compressed } from '../../engine/values/list/quicklist-node.js';
import { nodeByteLimit, nodeEntryLimit } from '../../memory/quicklist-rules.js';
import type { Limit, Reasons } from '../inspection.js';
import type { Case } from './case.js';
import { expandedReasons, longestOf, packedReasons, type Thresholds } from './thresholds.js';

/** How full one pack is, by the measure that `fill` limits. */
function fullness(subject: Case, fill: number, pack: { size: number; count: number }, where = ''): Limit {
  return fill < 0
    ? subject.limit('listMaxSize', pack.size, `bytes${where}`, nodeByteLimit(fill))
    : subject.limit('listMaxSize', pack.count, `elements${where}`, nodeEntryLimit(fill));
}

const nodeRule = (subject: Case, fill: number): string =>
  `the ${fill < 0 ? plural(nodeByteLimit(fill), 'byte') : plural(nodeEntryLimit(fill), 'element')} of ${subject.setting('listMaxSize', fill)}`;

const roomIn = ({ limit, used }: Limit, fill: number): string =>
  plural(Math.max(1, limit + 1 - used), fill < 0 ? 'more byte' : 'more element');

function bareListReasons(subject: Case, { pack }: PackedList): Reasons {
  const fill = subject.engine.settings.listMaxSize;
  const limit = fullness(subject, fill, pack);
  return {
    why: `All its elements fit in one node, within ${nodeRule(subject, fill)}, so it needs no quicklist around them.`,
    next: `About ${roomIn(limit, fill)} would make it a quicklist, until it is down to half of that limit again.`,
    limits: [limit],
    alternatives: [subject.expanded()],
  };
}

function quicklistReasons(subject: Case, list: Quicklist): Reasons {
  const { profile } = subject.engine;
  const { fill, depth, nodeCount, tail } = list;
  let [compressed, plain] = [0, 0];
  for (const node of list.nodes()) {
    compressed += Number(node.contents instanceof Compressed);
    plain += Number(node.plain);
  }
  const rule = nodeRule(subject, fill);
  const why = [
    profile.list === 'quicklist'
      ? `Every list is a quicklist on ${profile.name}. It has ${plural(nodeCount, 'node')}, and a node is full at ${rule}.`
      : `It outgrew ${rule} and has ${plural(nodeCount, 'node')}. It is a listpack again once one is left, half full.`,
    plain > 0 && `Elements too large for a pack have ${plural(plain, 'plain node')}.`,
    depth > 0 &&
      `Under ${subject.setting('listCompressDepth', depth)}, LZF holds ${formatCount(compressed)} of the nodes.`,
  ];
  const limits = tail === null || tail.plain ? [] : [fullness(subject, fill, tail, ' in the last node')];
  return {
    why: why.filter(Boolean).join(' '),
    next: limits.length === 0 ? null : `About ${roomIn(limits[0], fill)} at the tail would start another node.`,
    limits,
    alternatives: nodeCount === 1 ? subject.rewritten() : [],
  };
}

export function listReasons(subject: Case, { store }: ListValue): Reasons {
  if (store instanceof Quicklist) return quicklistReasons(subject, store);
  if (store instanceof PackedList && subject.engine.profile.list !== 'linkedlist')
    return bareListReasons(subject, store);
  const longest = longestOf('element', (visit) =>
    store.walk(0, 'tail', (element) => {
      visit(element);
      return true;
    }),
  );
  const rule: Thresholds = {
    noun: 'element',
    measured: 'element',
    entries: 'listMaxEntries',
    value: 'listMaxValue',
    longest,
  };
  return store instanceof PackedList ? packedReasons(subject, rule) : expandedReasons(subject, rule, null);
}

export function streamReasons(subject: Case, { nodes }: StreamValue): Reasons {
  const last = nodes.last();
  const limits = last
    ? [
        subject.limit('streamNodeMaxEntries', last.live + last.deleted, 'entries in the last node'),
        subject.limit('streamNodeMaxBytes', last.pack.size, 'bytes in the last node'),
      ]
    : [];
  const rules = `${subject.setting('streamNodeMaxEntries')} or ${subject.setting('streamNodeMaxBytes')}`;
  return {
    why: `A stream has one encoding: listpacks of consecutive entries in a radix tree. This one has ${plural(nodes.keys, 'listpack')}.`,
    next: `Another is started when the last reaches ${rules}.`,
    limits: limits.filter(({ limit }) => limit > 0),
    alternatives: [],
  };
}

export function arrayReasons(subject: Case, array: ArrayValue): Reasons {
  const slices = array.slices.values();
  const dense = slices.filter((slice) => slice.dense).length;
  return {
    why: `An array has one encoding: slices of ${subject.setting('arraySliceSize', array.sliceSize)} indexes. This one has ${formatCount(dense)} dense and ${formatCount(slices.length - dense)} sparse.`,
    next: `A sparse slice becomes dense when its elements pass ${subject.setting('arraySparseKmax')}.`,
    limits: [],
    alternatives: [],
  };
}
