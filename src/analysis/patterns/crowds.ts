/**
 * The second step of finding patterns. `alice` does not look like an id, but where a crowd of tokens shares one place,
 * as in `user:alice:cart`, `user:bob:cart`, …, that place holds a name. This walks the outlines token by token and
 * turns each crowd into a wildcard. A token that stands out of its crowd, such as `session` among random keys, stays.
 */
import { SEPARATOR, STRONG, WILD } from './alphabet.js';

/** An outline that is being rewritten: `done`, then `rest`. */
export interface Draft {
  done: string;
  rest: string;
  readonly keys: number;
  /** Whether a wildcard in it stands for names. */
  names: boolean;
}

/** The drafts that go on with one token and one separator. */
interface Branch {
  readonly token: string;
  readonly separator: string;
  readonly drafts: Draft[];
  keys: number;
}

/** A token with no more keys than this under it is lone. One with more heads a family. */
export const LONE_KEYS = 8;
/**
 * How many tokens make a crowd. It takes more of families than of lone tokens, and more at the start of a key, where
 * an application's own prefixes are. It takes fewer where the same word follows them all.
 */
const CROWD = {
  afterWord: { lone: 12, loneAlike: 8, families: 100, familiesAlike: 24 },
  atStart: { lone: 100, loneAlike: 12, families: 500, familiesAlike: 200 },
};
/** `shard1` to `shard4` are `shard*`. */
const NUMBERED_CROWD = 4;
const NUMBERED = /^([a-z]+)\d+$/i;
/** A token stands out with this many times the keys of its crowd's median, and with one of these shares. */
const STANDS_OUT = 8;
export const NOTABLE_SHARE = 0.01;
const LARGE_SHARE = 0.25;
/** This many tokens with the very same ending show that a big one among them is just a big customer. */
const SHARED_ENDING = 4;

export const hasWord = (outline: string): boolean => /[a-z\x80-\xfe]/i.test(outline);

function groupBy<T>(items: Iterable<T>, nameOf: (item: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const name = nameOf(item);
    if (groups.get(name)?.push(item) === undefined) groups.set(name, [item]);
  }
  return groups;
}

const keysOf = (items: readonly { keys: number }[]): number => items.reduce((sum, item) => sum + item.keys, 0);

/** For each feature, how many of the branches have it. */
function countFeatures(branches: readonly Branch[], featureOf: (draft: Draft) => string): Map<string, number> {
  const counts = new Map<string, number>();
  for (const branch of branches) {
    for (const feature of new Set(branch.drafts.map(featureOf))) counts.set(feature, (counts.get(feature) ?? 0) + 1);
  }
  return counts;
}

export class CrowdFolder {
  constructor(private readonly classes: Uint8Array) {}

  /** Moves all of each draft's `rest` to its `done`. The drafts have `prefix` done already. */
  fold(all: readonly Draft[], prefix = ''): void {
    const drafts = all.filter((draft) => draft.rest !== '');
    if (drafts.length <= 1) {
      for (const draft of drafts) Object.assign(draft, { done: prefix + draft.rest, rest: '' });
      return;
    }
    this.foldNumbered(drafts);
    const total = keysOf(drafts);
    for (const [separator, branches] of groupBy(this.branch(drafts), (branch) => branch.separator)) {
      const crowd = this.crowdAmong(branches, prefix, total);
      for (const branch of crowd) for (const draft of branch.drafts) draft.names = true;
      for (const [token, alike] of groupBy(branches, (branch) => (crowd.has(branch) ? WILD : branch.token))) {
        const below = alike.flatMap((branch) => branch.drafts);
        const done = prefix + token + separator;
        for (const draft of below) draft.done = done;
        this.fold(below, done);
      }
    }
  }

  private firstToken(text: string): string {
    let end = 0;
    while (end < text.length && (this.classes[text.charCodeAt(end)] & SEPARATOR) === 0) end++;
    return text.slice(0, end);
  }

  private foldNumbered(drafts: readonly Draft[]): void {
    const byToken = groupBy(drafts, (draft) => this.firstToken(draft.rest));
    for (const [stem, tokens] of groupBy(byToken.keys(), (token) => NUMBERED.exec(token)?.[1] ?? '')) {
      if (stem === '' || (tokens.length < NUMBERED_CROWD && !byToken.has(stem + WILD))) continue;
      for (const token of tokens) {
        for (const draft of byToken.get(token) ?? []) {
          draft.rest = stem + WILD + draft.rest.slice(token.length);
          draft.names = true;
        }
      }
    }
  }

  /** Takes the next token and its separator off each draft. */
  private branch(drafts: readonly Draft[]): Branch[] {
    const byHead = groupBy(drafts, ({ rest }) => rest.slice(0, this.firstToken(rest).length + 1));
    return Array.from(byHead, ([head, members]) => {
      for (const draft of members) draft.rest = draft.rest.slice(head.length);
      const token = this.firstToken(head);
      return { token, separator: head.slice(token.length), drafts: members, keys: keysOf(members) };
    });
  }

  /** The branches, all with the same separator, whose token is a name. */
  private crowdAmong(branches: readonly Branch[], prefix: string, total: number): Set<Branch> {
    const named = branches.filter(({ token }) => token !== '' && token !== WILD);
    const atStart = !hasWord(prefix) && !prefix.includes(WILD);
    const needed = atStart ? CROWD.atStart : CROWD.afterWord;
    const lone = named.filter((branch) => branch.keys <= LONE_KEYS);
    const isCrowd =
      lone.length >= needed.lone ||
      named.length >= needed.families ||
      this.areAlike(lone, needed.loneAlike) ||
      this.areAlike(named, needed.familiesAlike);
    if (!isCrowd) return new Set();
    const median = named.map((branch) => branch.keys).sort((a, b) => a - b)[named.length >> 1];
    const typical = lone.length >= needed.lone && named.length < needed.families ? 1 : median;
    const endings = countFeatures(named, (draft) => draft.rest);
    const standsOut = (branch: Branch): boolean => {
      if (branch.keys <= STANDS_OUT * typical) return false;
      const { rest } = branch.drafts.reduce((most, draft) => (draft.keys > most.keys ? draft : most));
      if (hasWord(rest) && (endings.get(rest) ?? 0) >= SHARED_ENDING && !atStart) return false;
      // A common first word of many different titles is no prefix.
      const isPrefix =
        this.classes[branch.separator.charCodeAt(0)] === STRONG || branch.keys > LONE_KEYS * branch.drafts.length;
      return (
        branch.keys >= total * (!isPrefix ? LARGE_SHARE : atStart ? 0 : NOTABLE_SHARE) || isUnique(branch, endings)
      );
    };
    return new Set(named.filter((branch) => !standsOut(branch)));
  }

  /** Whether one word follows at least `needed` of the branches, and at least half of them. */
  private areAlike(branches: readonly Branch[], needed: number): boolean {
    if (branches.length < needed) return false;
    const followers = countFeatures(branches, (draft) => this.firstToken(draft.rest));
    return [...followers].some(([token, count]) => hasWord(token) && count >= Math.max(needed, branches.length / 2));
  }
}

/** A family of ids that looks like nothing else in its crowd is a pattern, however small its share. */
function isUnique(branch: Branch, endings: ReadonlyMap<string, number>): boolean {
  return branch.drafts.some(
    ({ keys, rest }) => keys > LONE_KEYS && rest.includes(WILD) && (endings.get(rest) ?? 0) < SHARED_ENDING,
  );
}
