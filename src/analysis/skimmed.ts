/** Adds the keys that a live scan only counted to the totals and to the rows by type. Little else is known of them. */
import type { SkimmedKeys } from '../memory/live-facts.js';
import type { Report, Totals, Usage } from './report.js';

function added<Row extends Usage>(row: Row, { keys, allocated, memoryUsage }: SkimmedKeys): Row {
  return {
    ...row,
    keys: row.keys + keys,
    allocated: row.allocated + allocated,
    memoryUsage: row.memoryUsage === null ? null : row.memoryUsage + memoryUsage,
  };
}

/** The parts of `allocated`, and the share with a TTL, keep the proportions of the measured keys. */
function addedToTotals(totals: Totals, skimmed: SkimmedKeys): Totals {
  const whole = added(totals, skimmed);
  const [payload, spare, rounding] = [totals.payload, totals.spare, totals.rounding].map((part) =>
    Math.round((part * whole.allocated) / totals.allocated),
  );
  return {
    ...whole,
    usedMemory: totals.usedMemory + skimmed.allocated,
    keyBytes: totals.keyBytes + skimmed.keyBytes,
    keysWithTtl: Math.round((totals.keysWithTtl * whole.keys) / totals.keys),
    payload,
    headers: whole.allocated - payload - spare - rounding,
    spare,
    rounding,
    estimatedKeys: totals.estimatedKeys + skimmed.keys,
    estimatedAllocated: totals.estimatedAllocated + skimmed.allocated,
  };
}

/** Any report but that of a skimmed server comes back as it is. */
export function withSkimmed(report: Report): Report {
  const skimmed = report.sources.flatMap((source) => source.live?.skimmed ?? []);
  if (skimmed.length === 0) return report;
  const types = report.types.map((row) =>
    skimmed
      .filter(({ type }) => type === row.type)
      .reduce((sum, each) => ({ ...added(sum, each), length: sum.length + each.length }), row),
  );
  return {
    ...report,
    totals: skimmed.reduce(addedToTotals, report.totals),
    types: types.sort((a, b) => b.allocated - a.allocated),
    sources: report.sources.map((source) => ({
      ...source,
      totals: (source.live?.skimmed ?? []).reduce(addedToTotals, source.totals),
    })),
  };
}
