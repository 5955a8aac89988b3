/** The clock of an input that states no time of its own, so that a file always gives the same report. */
export const DEFAULT_NOW = Date.UTC(2020, 0, 1);

const ISO_TIME = /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?) ?(Z|UTC|[+-]\d\d:?\d\d)?)?$/i;

/** An ISO 8601 date or time in Unix milliseconds, or null. Without a zone it is UTC. */
export function parseIsoTime(text: string): number | null {
  const [, day, time = '00:00', zone = 'Z'] = ISO_TIME.exec(text) ?? [];
  const parsed = Date.parse(`${day}T${time}${zone.toUpperCase().replace('UTC', 'Z')}`);
  // Date.parse turns the 31st of a short month into a day of the next.
  return !Number.isNaN(parsed) && new Date(day).toISOString().startsWith(day) ? parsed : null;
}
