/** A radix tree and its nodes. memory/radix.ts draws a node. */
import { RadixNode, RadixTree } from '../../engine/tables/radix-tree.js';
import { radixNodeBytes } from '../../memory/radix.js';
import { POINTER_BYTES } from '../../memory/string.js';
import type { FieldWriter } from '../field-writer.js';
import { flag, pointer, RUNNING_TOTAL, size, unknown } from '../members.js';
import type { Formats, Part } from './format.js';

function writeTree(out: FieldWriter, { subject: tree }: Part): void {
  const counted = tree instanceof RadixTree;
  out.struct('rax', {
    head: pointer('raxNode', 'the root'),
    numele: counted ? size(tree.keys, 'keys in the tree') : unknown('size', 'keys in the tree'),
    numnodes: counted ? size(tree.nodes, 'nodes in the tree') : unknown('size', 'nodes in the tree'),
    alloc_size: RUNNING_TOTAL,
  });
  out.rest('metadata', unknown('size', 'the fields under the tree'));
}

function writeNode(out: FieldWriter, node: unknown, holdsValues: boolean): void {
  if (!(node instanceof RadixNode)) {
    out.outline('raxNode', 'only its size is modelled');
    out.rest('data', unknown('pointer', 'bytes of a time, and pointers onwards'));
    return;
  }
  const { characters, children, isRun } = node;
  const isKey = node.value !== undefined;
  out.struct('raxNode', {
    iskey: flag(isKey, 'whether a key ends here'),
    isnull: flag(isKey && !holdsValues, 'whether that key has no value'),
    iscompr: flag(isRun, 'a run with one child, or a branch'),
    size: size(characters.length, 'characters'),
  });
  out.bytes('data', characters, isRun ? 'what all keys below go on with' : 'one character for each child');
  out.put(
    'padding',
    radixNodeBytes(characters.length, 0, false) - out.offset,
    unknown('unused', 'aligns what follows'),
  );
  out.items('children', children.length, out.offset + children.length * POINTER_BYTES, (index) => {
    out.put(`child[${index}]`, POINTER_BYTES, pointer('raxNode', 'where the keys go on'));
  });
  if (isKey && holdsValues) out.put('value', POINTER_BYTES, pointer('value', 'what is filed under the key'));
  out.spare('left from when the node was larger');
}

/** The formats of the trees of `what`, which one of `under` points to. */
export function radixFormats(what: string, under: readonly string[], holdsValues = true): Formats {
  return {
    [`rax of ${what}`]: { under, write: writeTree },
    [`raxNode of ${what}`]: {
      under: [`rax of ${what}`],
      write: (out, { subject }) => writeNode(out, subject, holdsValues),
    },
  };
}
