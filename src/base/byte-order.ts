/** Whether `bytes[start … end)` sorts before `name`. For short names a loop is far quicker than `Buffer.compare`. */
export function sortsBefore(bytes: Uint8Array, start: number, end: number, name: Uint8Array): boolean {
  const shared = Math.min(end - start, name.length);
  for (let at = 0; at < shared; at++) if (bytes[start + at] !== name[at]) return bytes[start + at] < name[at];
  return end - start < name.length;
}
