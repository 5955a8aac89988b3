/** Numbers as reports show them. The same on every machine, whatever its locale and time zone. */

/** In seconds. */
export const MINUTE = 60;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
export const YEAR = 365 * DAY;

const BYTE_UNITS = ['B', 'KiB', 'MiB', 'GiB', 'TiB', 'PiB'];
const DURATION_UNITS: readonly [seconds: number, name: string][] = [
  [YEAR, 'y'],
  [DAY, 'd'],
  [HOUR, 'h'],
  [MINUTE, 'min'],
];
/** The last instant that a `Date` can hold, in the year 275760. */
const LAST_DATE = 8.64e15;

/** `1,234,567` */
export function formatCount(count: number): string {
  return String(Math.round(count)).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** `1 key`, `2,000 keys` */
export function plural(count: number, one: string, many = `${one}s`): string {
  return `${formatCount(count)} ${count === 1 ? one : many}`;
}

/** `56 B`, `1.50 KiB`, `23.4 MiB`, `512 GiB` */
export function formatBytes(bytes: number): string {
  if (bytes < 0) return `-${formatBytes(-bytes)}`;
  let amount = bytes;
  let unit = 0;
  for (; Math.round(amount) >= 1024 && unit < BYTE_UNITS.length - 1; unit++) amount /= 1024;
  const decimals = unit === 0 || amount >= 99.95 ? 0 : amount >= 9.995 ? 1 : 2;
  return `${amount.toFixed(decimals)} ${BYTE_UNITS[unit]}`;
}

/** `12.3%`. Some is never shown as none, nor nearly all as all. */
export function formatPercent(part: number, whole: number): string {
  if (part === 0 || whole === 0) return '0%';
  if (part === whole) return '100%';
  const percent = (100 * part) / whole;
  if (percent > 0 && percent < 0.05) return '<0.1%';
  return percent >= 99.95 && percent < 100 ? '>99.9%' : `${percent.toFixed(1)}%`;
}

/** `45 s`, `12 min`, `3.5 h`, `40 d` */
export function formatDuration(seconds: number): string {
  const [size, name] = DURATION_UNITS.find(([size]) => seconds >= size) ?? [1, 's'];
  const amount = seconds / size;
  return `${amount < 10 ? Number(amount.toFixed(1)) : formatCount(amount)} ${name}`;
}

/** ISO 8601 in UTC, or null for an instant beyond the calendar. */
export function isoDate(milliseconds: number): string | null {
  return Math.abs(milliseconds) <= LAST_DATE ? new Date(milliseconds).toISOString() : null;
}

/** `2026-01-31 09:30 UTC` */
export function formatDate(milliseconds: number): string {
  return isoDate(milliseconds)?.replace(/T(\d\d:\d\d).*/, ' $1 UTC') ?? `${milliseconds} ms after 1970`;
}
