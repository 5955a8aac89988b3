/** Reads back what `analyze --format json` wrote. */
import { z } from 'zod';
import { AnatomyError } from '../../base/error.js';
import { printable } from '../../base/text.js';
import { type Report, SCHEMA_VERSION } from '../report.js';
import { SAVED_REPORT } from './schema.js';

const SAVE_AGAIN = 'Save it again with: redis-anatomy analyze <source> --format json';
const CONFLICT_MARKER = /^(<{7}|>{7}) /m;

function whyNotJson(text: string, error: Error): string {
  const conflict = CONFLICT_MARKER.exec(text);
  const offset = conflict?.index ?? Number(/at position (\d+)/.exec(error.message)?.[1] ?? Number.NaN);
  const line = `line ${text.slice(0, offset).split('\n').length}`;
  if (conflict) return `${line} has an unresolved merge conflict`;
  if (offset < text.trimEnd().length) return `${line} is not valid JSON`;
  return text.trimEnd().endsWith('}') && Number.isNaN(offset) ? 'it is not valid JSON' : 'it is cut short';
}

/** A report that was edited, or merged line by line, can be well formed and still wrong. */
function unbalancedList(report: Report): string | undefined {
  return (['patterns', 'encodings', 'databases'] as const).find((list) =>
    (['keys', 'allocated'] as const).some(
      (field) => report[list].reduce((sum, row) => sum + row[field], 0) !== report.totals[field],
    ),
  );
}

export function parseSavedReport(text: string, name: string): Report {
  const refuse = (cause: string, advice = SAVE_AGAIN): never => {
    throw new AnatomyError(printable(`${name} cannot be read as a saved report: ${cause}. ${advice}`));
  };
  let written: { schemaVersion?: unknown } | null = null;
  try {
    written = JSON.parse(text);
  } catch (error) {
    refuse(whyNotJson(text, error as Error));
  }
  const version = written?.schemaVersion;
  if (version !== SCHEMA_VERSION) {
    const isNewer = typeof version === 'number' && version > SCHEMA_VERSION;
    refuse(
      `its schemaVersion is ${JSON.stringify(version) ?? 'missing'}, and this release reads ${SCHEMA_VERSION}`,
      isNewer ? 'Upgrade redis-anatomy.' : SAVE_AGAIN,
    );
  }
  const parsed = SAVED_REPORT.safeParse(written, { reportInput: true });
  if (!parsed.success) {
    const [{ path, input, message }] = parsed.error.issues;
    return refuse(`${z.core.toDotPath(path)} ${input === undefined ? 'is missing' : `is wrong (${message})`}`);
  }
  const unbalanced = unbalancedList(parsed.data);
  return unbalanced ? refuse(`its ${unbalanced} do not add up to its totals`) : parsed.data;
}
