/** The lengths and counts of one value, without its bytes: enough to size it on any target. */
export class ValueShape {
  length = 0;
}
