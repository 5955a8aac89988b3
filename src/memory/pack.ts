/** The one allocation of a compact value: a ziplist, a listpack or an intset. */
import type { Meter } from './meter.js';

/** Lists a pack of `size` bytes that holds `payload` bytes of data. `requested` is larger if room was reserved. */
export function meterPack(meter: Meter, name: string, size: number, payload: number, requested: number = size): void {
  const allocated = meter.allocate(name, requested, payload, requested - size, 1);
  meter.reported += meter.usage.pack === 'size' ? size : allocated;
}
