/** How a release keeps sorted sets. */

export interface SortedSetTraits {
  /** Zero where the header node is the list's struct. */
  readonly skiplistBytes: number;
  readonly skiplistLevels: number;
  /** A node's bytes besides its levels and its embedded member. */
  readonly skiplistNodeBytes: number;
  readonly skiplistEmbedsMember: boolean;

  /** How a score is written into a pack. */
  readonly scoreFormat: 'printf' | 'printf-long' | 'grisu';
  /** Whether a dump holds a skiplist's scores as doubles, instead of text. */
  readonly savesBinaryScores: boolean;

  readonly presizesConvertedZset: boolean;
  readonly loadPresizesZset: boolean;
  /** What `ZADD` looks at to choose an encoding before it adds anything. */
  readonly zaddForesees: 'first-member' | 'count' | 'count-and-longest';
  /** Whether the member that takes a pack over its limit is added to the pack, and converted with it. */
  readonly zsetConvertsAfterAdding: boolean;
  /** Whether adding a member uses the place that the search for it found, and so takes no second rehash step. */
  readonly zsetAddReusesLookup: boolean;
  /** Whether removing a member searches for it first, and so takes two rehash steps. */
  readonly zsetRemoveLooksFirst: boolean;
  /** Whether `ZREM` shrinks the table once at its end, instead of after any member. */
  readonly zremShrinksOnce: boolean;
  /** Whether a union is gathered in the result's own table, instead of copied into one of the right size. */
  readonly unionGrowsItsResult: boolean;
}
