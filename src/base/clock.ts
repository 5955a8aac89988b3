/** The clock of an input that states no time of its own, so that a file always gives the same report. */
export const DEFAULT_NOW = Date.UTC(2020, 0, 1);
