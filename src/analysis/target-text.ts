import type { TargetName } from '../target/target.js';
import { compareText } from './sums.js';

/** `redis-7.2, jemalloc, hash-max-listpack-entries 1024`. Equal targets give equal text. */
export function describeTarget({ server, allocator, config }: TargetName): string {
  const settings = Object.entries(config).map((setting) => setting.join(' '));
  return [server, allocator, ...settings.sort(compareText)].join(', ');
}
