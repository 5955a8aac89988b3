/** Each rule: the figure that it looks at, its limit, and how it says what it found. */
import { formatBytes, formatCount, formatPercent, plural } from '../../base/figures.js';
import { estimateKeyspace, hasSlotTables, nextRehash } from '../../memory/keyspace.js';
import type { KeyRow } from '../key-row.js';
import type { RuleName, RuleResult } from './budget.js';
import type { Evidence, Range, Server } from './evidence.js';
import { explainGrowth, restoreEncoding, shrinkKey, shrinkTotal, TTL_FIX } from './fixes.js';
import type { Allowance } from './schema.js';

export interface Finding {
  readonly figure: Range;
  readonly limit: number;
  /** The limit is a least, not a most. */
  readonly isFloor?: boolean;
  readonly unit: RuleResult['unit'];
  readonly exact: boolean;
  /** `figure` and `limit` come formatted. */
  say(figure: string, limit: string): string;
  readonly worst: KeyRow[];
  fix(): string;
}

/** Why a rule cannot be judged. */
export interface Obstacle {
  readonly cannot: string;
  readonly fix: string;
}

/** A rule is only run for a budget that has it, so its limit is there. */
type Rule<Name extends RuleName> = (
  limit: NonNullable<Evidence['budget'][Name]>,
  evidence: Evidence,
  baseline: Evidence | null,
) => Finding | Obstacle;

const exactly = (figure: number): Range => ({ least: figure, most: figure });
const scaled = ({ least, most }: Range, scale: number): Range => ({
  least: Math.round(least * scale),
  most: Math.round(most * scale),
});
const atScale = ({ scale }: Evidence): string => (scale === 1 ? '' : ` at ${scale} times the keys`);
const percent = (share: number): string => `${Number((100 * share).toFixed(4))}%`;
const allowed = (allowance: Allowance, whole: number): number =>
  'share' in allowance ? Math.floor(allowance.share * whole) : allowance.amount;
const isMeasured = (evidence: Evidence): boolean => evidence.range('estimatedKeys').most === 0;

/** Tables grow in steps, so at another scale they are worked out afresh. */
function projectedMemory(server: Server, scale: number): number {
  if (scale === 1) return server.allocated + server.keyspaceTables;
  const databases = server.databases.map(({ db, keys, expires }) => ({
    db,
    keys: Math.round(keys * scale),
    expires: Math.round(expires * scale),
  }));
  return Math.round(server.allocated * scale) + estimateKeyspace(server.target, databases, server);
}

function totalMemory(evidence: Evidence): Range {
  const { budget, servers, scale, memory } = evidence;
  if (budget.scope || scale === 1) return scaled(memory, scale);
  return exactly(servers.reduce((sum, server) => sum + projectedMemory(server, scale), 0));
}

const memoryFinding = (evidence: Evidence): Pick<Finding, 'unit' | 'exact' | 'worst' | 'fix'> => ({
  unit: 'bytes',
  exact: evidence.scale === 1 && isMeasured(evidence),
  worst: evidence.worst('largest'),
  fix: () => shrinkTotal(evidence, 'allocated'),
});

/** The whole dataset is judged on its fullest server, and some of its keys on all the servers together. */
const maxShare: Rule<'maxShare'> = (share, evidence) => {
  const { servers, scale, budget } = evidence;
  const unlimited = servers.find((server) => server.maxmemory === 0);
  if (unlimited) {
    const fix = 'Put maxmemory at the top of the budget file, or give --config or --set maxmemory=4gb.';
    return { cannot: `No maxmemory is known for ${unlimited.name}.`, fix };
  }
  const load = (server: Server): number => projectedMemory(server, scale) / server.maxmemory;
  const fullest = servers.reduce((most, server) => (load(server) > load(most) ? server : most));
  const maxmemory = budget.scope ? servers.reduce((sum, server) => sum + server.maxmemory, 0) : fullest.maxmemory;
  const figure = budget.scope ? totalMemory(evidence) : exactly(projectedMemory(fullest, scale));
  const where = !budget.scope && servers.length > 1 ? ` on ${fullest.name}` : '';
  const taken = `${formatPercent(figure.least, maxmemory)} of maxmemory (${formatBytes(maxmemory)})`;
  return {
    ...memoryFinding(evidence),
    figure,
    limit: Math.floor(share * maxmemory),
    say: (used) => `${used}${where}${atScale(evidence)}, which is ${taken}; the limit is ${percent(share)}.`,
  };
};

const maxGrowth: Rule<'maxGrowth'> = (allowance, evidence, baseline) => {
  if (!baseline) return { cannot: 'There is no baseline to compare with.', fix: 'Give --baseline a saved report.' };
  const [now, then] = [evidence.memory, baseline.memory];
  const limit = allowed(allowance, then.least);
  const slack = allowed(allowance, then.most) - limit;
  const share = 'share' in allowance ? ` (${percent(allowance.share)})` : '';
  return {
    ...memoryFinding(evidence),
    exact: isMeasured(evidence) && isMeasured(baseline),
    figure: { least: now.least - then.most - slack, most: now.most - then.least },
    limit,
    say: (growth, most) =>
      `Growth of ${growth} over the baseline's ${formatBytes(then.least)}; the limit is ${most}${share}.`,
    fix: () => explainGrowth(evidence, baseline.report),
  };
};

/** On each server, the database that has most of the budget's keys. Of those, the one with the least room to spare. */
const minRehashRoom: Rule<'minRehashRoom'> = (allowance, evidence) => {
  const { servers, scale } = evidence;
  if (servers.some((server) => hasSlotTables(server.target))) {
    const cannot = 'In cluster mode this server has a small table for each slot, and so no one large rehash.';
    return { cannot, fix: 'Remove the rule.' };
  }
  if (servers.some((server) => server.selected === null)) {
    return {
      cannot: 'A saved report does not tell which tables these keys are in.',
      fix: 'Check the original source.',
    };
  }
  const tables = servers.flatMap((server) => {
    const [own] = (server.selected ?? []).toSorted((a, b) => b.keys - a.keys);
    if (!own) return [];
    const present = server.databases.find(({ db }) => db === own.db)?.keys ?? own.keys;
    const keys = Math.round(present + own.keys * (scale - 1));
    const rehash = nextRehash(server.target, keys, server.loaded);
    const place = `db ${own.db}${servers.length > 1 ? ` of ${server.name}` : ''}`;
    return { rehash, place, room: Math.max(0, rehash.atKeys - 1 - keys), limit: allowed(allowance, own.keys * scale) };
  });
  if (tables.length === 0) return { cannot: 'No table holds these keys.', fix: 'Correct the budget.' };
  const { rehash, place, room, limit } = tables.reduce((a, b) => (b.room - b.limit < a.room - a.limit ? b : a));
  return {
    figure: exactly(room),
    limit,
    isFloor: true,
    unit: 'keys',
    exact: scale === 1,
    say: (left, least) =>
      `Room for ${left} in ${place}${atScale(evidence)} before its table grows; the least is ${least}.`,
    worst: [],
    fix: () =>
      `Keep ${formatBytes(rehash.spike)} free for the rehash at ${plural(rehash.atKeys, 'key')}, ` +
      'or hold fewer keys: expire some, or group small values into hashes.',
  };
};

/** For the rules that every key must meet. */
function offenders(evidence: Evidence, kind: 'wrongEncoding' | 'withoutTtl'): Omit<Finding, 'say' | 'fix'> {
  return { figure: evidence.range(kind), limit: 0, unit: 'keys', exact: true, worst: evidence.worst(kind) };
}

export const RULES: { readonly [Name in RuleName]: Rule<Name> } = {
  maxTotal: (limit, evidence) => ({
    ...memoryFinding(evidence),
    figure: totalMemory(evidence),
    limit,
    say: (used, most) => `${used} in all${atScale(evidence)}; the limit is ${most}.`,
  }),
  maxShare,
  maxKeyCount: (limit, evidence) => ({
    figure: scaled(evidence.range('keys'), evidence.scale),
    limit,
    unit: 'keys',
    exact: evidence.scale === 1 && !evidence.report.sources.some(({ live }) => live?.sample),
    say: (keys) => `${keys}${atScale(evidence)}; the limit is ${formatCount(limit)}.`,
    worst: [],
    fix: () => shrinkTotal(evidence, 'keys'),
  }),
  maxKey: (limit, evidence) => {
    const worst = evidence.worst('largest');
    return {
      figure: evidence.range('maxAllocated'),
      limit,
      unit: 'bytes',
      exact: worst[0]?.exact ?? isMeasured(evidence),
      say: (size, most) => `The largest key takes ${size}; the limit is ${most}.`,
      worst: worst.filter((row) => row.allocated > limit),
      fix: () => shrinkKey(worst.find((row) => row.allocated > limit)),
    };
  },
  maxElements: (limit, evidence) => {
    if (evidence.range('collections').most === 0 && !evidence.budget.allowEmpty) {
      return { cannot: 'None of these keys has elements.', fix: 'Limit the size of strings with maxKey.' };
    }
    const worst = evidence.worst('longest').filter((row) => row.length > limit);
    return {
      figure: evidence.range('maxElements'),
      limit,
      unit: 'elements',
      exact: true,
      say: (length) => `The longest key has ${length}; the limit is ${formatCount(limit)}.`,
      worst,
      fix: () => shrinkKey(worst[0]),
    };
  },
  requireEncoding: (encodings, evidence) => ({
    ...offenders(evidence, 'wrongEncoding'),
    say: (keys) => `${keys} with an encoding other than ${encodings.join(' or ')}.`,
    fix: () => restoreEncoding(evidence.worst('wrongEncoding')[0], evidence),
  }),
  requireTtl: (_, evidence) => ({
    ...offenders(evidence, 'withoutTtl'),
    say: (keys) => `${keys} without a TTL.`,
    fix: () => TTL_FIX,
  }),
  maxGrowth,
  minRehashRoom,
};
