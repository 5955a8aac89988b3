/** How a release keeps lists. */

export interface ListTraits {
  /** A list that has outgrown one pack, and whether a small one is a bare pack. */
  readonly list: 'linkedlist' | 'quicklist' | 'listpack-then-quicklist';
  readonly quicklistBytes: number;
  readonly quicklistNodeBytes: number;
  readonly quicklistLzfHeaderBytes: number;

  /** Which list elements get a node with no pack around them: none, those of 1 GiB, or those that no node could hold. */
  readonly plainListNodes: 'never' | 'huge' | 'over-node-limit';
  /** Whether a merge of two list nodes expects to save a listpack's header. Otherwise it is a ziplist's. */
  readonly mergeCountsListpackHeader: boolean;
  /** Whether list-compress-depth is applied with the count of nodes from before a node was added or removed. */
  readonly quicklistDepthLags: boolean;
  /** Whether a new list node is compressed at once, and one in which a read has stopped is compressed again. */
  readonly quicklistAlwaysRecompresses: boolean;
  /** Whether an insert at either edge of a full list node goes beside the node, instead of splitting it. */
  readonly quicklistSeesBothEdges: boolean;
  /** Whether the list that `SORT … STORE` makes follows the list settings, instead of the built-in defaults. */
  readonly sortStoreFollowsSettings: boolean;
}
