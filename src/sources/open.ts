/** Opens whatever the user named as a source of keys. Each kind's reader is loaded only when it is needed. */
import { AnatomyError } from '../base/error.js';
import { LARGEST_SAVED_REPORT } from '../base/source-limits.js';
import { withoutListedParts } from './folders.js';
import { isLiveUrl, withoutPassword } from './live/address.js';
import type { SourceOptions } from './options.js';
import { closeParts, collectParts, openParts, type Part, readText, refuseSavedReport } from './parts.js';
import type { Replay, ReplayOptions } from './replay.js';
import type { Source } from './source.js';

export { expandSources } from './folders.js';
export type { DatasetMapping, SourceOptions } from './options.js';

export interface SavedReportText {
  readonly name: string;
  readonly savedReport: string;
}

/** Closes the parts if they cannot be replayed. */
export async function replayOf(name: string, parts: readonly Part[], options: ReplayOptions): Promise<Replay> {
  const { Replay } = await import('./replay.js');
  try {
    return new Replay(name, parts, options);
  } catch (error) {
    closeParts(parts);
    throw error;
  }
}

async function sourceOf(name: string, parts: readonly Part[], options: SourceOptions): Promise<Source> {
  if (parts[0].kind !== 'dump') return replayOf(name, parts, options);
  return (await import('./dump-file.js')).openDumpFile(parts[0].input, options);
}

export async function openSource(name: string, options: SourceOptions = {}): Promise<Source> {
  if (isLiveUrl(name)) return (await import('./live/source.js')).openLive(name, options);
  const parts = await openParts(name, options);
  return parts[0].kind === 'report' ? refuseSavedReport(parts[0]) : sourceOf(name, parts, options);
}

/** For a command that also takes the JSON which `analyze` saved. */
export async function openSourceOrReport(name: string, options: SourceOptions = {}): Promise<Source | SavedReportText> {
  if (isLiveUrl(name)) return openSource(name, options);
  const parts = await openParts(name, options);
  if (parts[0].kind !== 'report') return sourceOf(name, parts, options);
  return { name, savedReport: readText(parts[0].input, LARGEST_SAVED_REPORT, 'a saved report') };
}

/** One engine for all of `names`, which may be none. `run()` loads and replays them in order. */
export async function openEngine(names: readonly string[], options: ReplayOptions = {}): Promise<Replay> {
  const parts = await collectParts(async (opened) => {
    for (const name of withoutListedParts(names)) {
      if (isLiveUrl(name)) {
        const advice = 'Pipe its dump in instead: redis-cli --rdb - | redis-anatomy replay -';
        throw new AnatomyError(`A live server cannot be loaded into the engine (${withoutPassword(name)}). ${advice}`);
      }
      opened.push(...(await openParts(name, options)));
      const report = opened.find((part) => part.kind === 'report');
      if (report) refuseSavedReport(report);
    }
  });
  return replayOf(names.join(' ') || 'serve', parts, options);
}
