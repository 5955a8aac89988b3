/** Reads each scenario's answers off the reports of a study, one report for each source. */
import { sumOf } from '../../base/sum.js';
import { SLOT_COUNT } from '../../encodings/key-slot.js';
import { estimateKeyspace } from '../../memory/keyspace.js';
import { whyLeftOut } from '../../memory/predict/key.js';
import type { DatabaseCount } from '../../memory/scan-summary.js';
import type { History } from '../../memory/shape.js';
import { nameOf } from '../../target/target.js';
import { targetOf } from '../advice/adviser.js';
import { commonTarget } from '../merge.js';
import type { PatternRow, Report } from '../report.js';
import { addFields, combine } from '../sums.js';
import { forecastRehashes, type Projected, type Scale } from './growth.js';
import type { Answer, PatternChange, ScenarioResult, ScenarioTotals } from './result.js';
import { type Scenario, scenarioTarget } from './scenario.js';
import { changeColumn } from './study.js';

/** One source, analyzed with every scenario. */
export interface Studied {
  readonly report: Report;
  /** By scenario: the source's commands run again on that target, which is the true answer to "afresh". */
  readonly replays: readonly (Report | undefined)[];
  /** The source's databases under the scale, if there is one. */
  readonly scaledDatabases: readonly DatabaseCount[];
}

export interface Question {
  readonly scenario: Scenario;
  /** The scenario's place in the study, where 0 is the baseline. */
  readonly index: number;
  readonly scale: Scale | null;
}

type Sums = Record<'keys' | 'allocated' | 'memoryUsage' | 'estimatedKeys', number>;
type Row = Sums & { pattern: string };

interface SourceAnswer {
  readonly rows: Row[];
  readonly keyspaceTables: number;
  readonly reencoded: number;
  readonly server: Projected;
}

export const isWritten = ({ sources }: Report): boolean =>
  sources.every(({ kind }) => kind === 'commands' || kind === 'dataset');

/** `history` is null for the source as it is. */
function answerFor(
  { report, replays, scaledDatabases }: Studied,
  { scenario, index, scale }: Question,
  history: History | null,
): SourceAnswer {
  const real = history === null ? report : history === 'afresh' ? replays[index] : undefined;
  const changeOf = (row: PatternRow, change: Parameters<typeof changeColumn>[2]): number =>
    history === null ? 0 : (row.extra[changeColumn(index, history, change)] ?? 0);
  const rows = (real ?? report).patterns.map((row): Row => {
    const figure = (own: number, change: number): number => (scale?.factorOf(row) ?? 1) * (own + (real ? 0 : change));
    return {
      pattern: row.pattern,
      keys: figure(row.keys, -changeOf(row, 'leftOut')),
      allocated: figure(row.allocated, changeOf(row, 'allocated')),
      memoryUsage: figure(row.memoryUsage ?? 0, changeOf(row, 'memoryUsage')),
      estimatedKeys: scale
        ? figure(row.keys, -changeOf(row, 'leftOut'))
        : figure(row.estimatedKeys, changeOf(row, 'estimatedKeys')),
    };
  });

  const [source] = report.sources;
  const { target } = scenarioTarget(targetOf(report), scenario);
  const databases = scale ? scaledDatabases : source.databases;
  const assumptions = {
    loaded: history === 'loaded' || (history === null && source.kind === 'dump'),
    slots: sumOf(source.live?.shards ?? [], ({ slots }) => slots ?? 0) || SLOT_COUNT,
    nameLength: report.totals.keyBytes / report.totals.keys || 0,
  };
  // A dump's tables are known from its real names. What differs from those is added as an estimate.
  const known = real ? real.sources[0].keyspaceTables : source.otherTables?.[index];
  const tables = estimateKeyspace(target, databases, assumptions);
  const asKnown = estimateKeyspace(target, source.databases, {
    ...assumptions,
    loaded: real ? assumptions.loaded : true,
  });
  const keyspaceTables = report.filter ? 0 : known === undefined || scale ? tables : known + tables - asKnown;
  const allocated = sumOf(rows, (row) => row.allocated);
  return {
    rows,
    keyspaceTables,
    reencoded: sumOf(report.patterns, (row) => (scale?.factorOf(row) ?? 1) * changeOf(row, 'reencoded')),
    server: {
      ...assumptions,
      source: source.name,
      target,
      databases,
      allocated,
      usedMemory: allocated + keyspaceTables,
    },
  };
}

function totalsOf(answers: readonly SourceAnswer[]): ScenarioTotals {
  const total = (field: keyof Sums): number =>
    Math.round(sumOf(answers, ({ rows }) => sumOf(rows, (row) => row[field])));
  const keyspaceTables = sumOf(answers, (answer) => answer.keyspaceTables);
  return {
    keys: total('keys'),
    memoryUsage: answers.some(({ server }) => server.target.profile.usage === null) ? null : total('memoryUsage'),
    allocated: total('allocated'),
    keyspaceTables,
    usedMemory: total('allocated') + keyspaceTables,
    estimatedKeys: total('estimatedKeys'),
  };
}

function compare(answers: readonly SourceAnswer[], baseline: readonly SourceAnswer[]): Answer {
  const changes = [
    ...answers.flatMap(({ rows }) =>
      rows.map(({ pattern, keys, allocated }) => ({ pattern, keys, allocated, change: allocated })),
    ),
    ...baseline.flatMap(({ rows }) =>
      rows.map(({ pattern, allocated }) => ({ pattern, keys: 0, allocated: 0, change: -allocated })),
    ),
  ];
  const patterns = combine(
    changes,
    (row) => row.pattern,
    (a, b) => addFields(a, b, ['keys', 'allocated', 'change']),
  )
    .map(
      ({ pattern, keys, allocated, change }): PatternChange => ({
        pattern,
        keys: Math.round(keys),
        allocated: Math.round(allocated),
        change: Math.round(change),
      }),
    )
    .filter(({ change }) => change !== 0)
    .sort((a, b) => Math.abs(b.change) - Math.abs(a.change));
  const totals = totalsOf(answers);
  const keysChangingEncoding = Math.round(sumOf(answers, (answer) => answer.reencoded));
  const before = totalsOf(baseline);
  const keyspaceTablesChange = totals.keyspaceTables - before.keyspaceTables;
  return {
    totals,
    change: totals.usedMemory - before.usedMemory,
    keyspaceTablesChange,
    keysChangingEncoding,
    patterns,
  };
}

function leftOutOf(studied: readonly Studied[], servers: readonly Projected[]): ScenarioResult['leftOut'] {
  const rows = studied.flatMap(({ report }, at) =>
    report.types.flatMap((row) => {
      const reason = whyLeftOut(servers[at].target, row);
      return reason === null ? [] : [{ reason, keys: row.keys }];
    }),
  );
  return combine(
    rows,
    (row) => row.reason,
    (a, b) => addFields(a, b, ['keys']),
  );
}

export const BASELINE: Question = { scenario: { name: 'baseline' }, index: 0, scale: null };

export function resultOf(studied: readonly Studied[], question: Question): ScenarioResult {
  const answers = (asked: Question, history: History | null): SourceAnswer[] =>
    studied.map((each) => answerFor(each, asked, history));
  const [afterRestart, afresh] = (['loaded', 'afresh'] as const).map((history) =>
    compare(answers(question, history), answers(BASELINE, history)),
  );
  const fitting = studied.every(({ report }) => isWritten(report)) ? 'afresh' : 'loaded';
  const own = answers(question, question.index === 0 ? null : fitting);
  const servers = own.map(({ server }) => server);
  const names = [
    question.index > 0 || !question.scale ? question.scenario.name : [],
    question.scale?.name ?? [],
  ].flat();
  return {
    name: names.join(', '),
    target: commonTarget(servers.map(({ target }) => nameOf(target))),
    ...compare(own, answers(BASELINE, null)),
    afterRestart,
    afresh,
    leftOut: leftOutOf(studied, servers),
    nextRehash: studied[0].report.filter ? [] : forecastRehashes(servers),
  };
}
