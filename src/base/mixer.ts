/** The multiplier of our own hash tables. Odd, with well-mixed bits: 2^32 over the golden ratio. */
export const MIXER = 0x9e3779b1 | 0;
