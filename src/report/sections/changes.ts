/** How a gain or a loss is written. */
import { formatBytes } from '../../base/figures.js';
import type { Tone } from '../document.js';

export const signed = (amount: number, format: (size: number) => string): string =>
  amount === 0 ? '0' : (amount > 0 ? '+' : '-') + format(Math.abs(amount));
export const signedBytes = (bytes: number): string => signed(bytes, formatBytes);
export const toneOfChange = (bytes: number): Tone => (bytes > 0 ? 'warn' : bytes < 0 ? 'good' : 'faint');
