/** What the head of a page says of its sources and its target. */
import path from 'node:path';
import type { Report } from '../../analysis/report.js';
import { plural } from '../../base/figures.js';

const MOST_SOURCES_NAMED = 3;

/** A page is passed on, so its heading leaves out the folders of the machine that made it. */
export function subjectOf(sources: readonly string[]): string {
  if (sources.length > MOST_SOURCES_NAMED) return plural(sources.length, 'source');
  return sources
    .map((name) => (name === '-' ? 'standard input' : name.includes('://') ? name : path.basename(name)))
    .join(', ');
}

export function targetFacts({ server, allocator, config }: Report['target']): string[] {
  return [server, allocator, ...Object.entries(config).map(([name, value]) => `${name} ${value}`)];
}
