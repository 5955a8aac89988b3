/** Just enough of a client to compare replies as they go over the wire, in either protocol. */
import net from 'node:net';

const PATIENCE_MILLISECONDS = 8000;

/** A scalar is its type byte and its text. An aggregate is its type byte, and then its items. */
export type Wire = string | Wire[];

/** The reply at `at` and where the next one starts, or null if the text ends inside it. */
export function parseWire(text: string, at = 0): [Wire, number] | null {
  const end = text.indexOf('\r\n', at);
  if (end < 0) return null;
  const [type, size] = [text[at], Number(text.slice(at + 1, end))];
  let next = end + 2;
  if (!'$=*%~'.includes(type) || size < 0) return [text.slice(at, end), next];
  if ('$='.includes(type))
    return next + size + 2 > text.length ? null : [`${type} ${text.slice(next, next + size)}`, next + size + 2];
  const items: Wire[] = [type];
  while (items.length <= (type === '%' ? 2 * size : size)) {
    const item = parseWire(text, next);
    if (item === null) return null;
    items.push(item[0]);
    next = item[1];
  }
  return [items, next];
}

/** Sends the commands over a connection of their own. Gives fewer replies than commands if the server went away or fell silent. */
export function exchange(socketPath: string, commands: string[][]): Promise<Wire[]> {
  const request = commands.map(
    (args) => `*${args.length}\r\n${args.map((arg) => `$${arg.length}\r\n${arg}\r\n`).join('')}`,
  );
  return new Promise((resolve) => {
    const replies: Wire[] = [];
    let pending = '';
    const socket = net.connect({ path: socketPath }).setEncoding('latin1');
    socket.setTimeout(PATIENCE_MILLISECONDS, () => socket.destroy());
    socket.on('error', () => socket.destroy()).on('close', () => resolve(replies));
    socket.on('data', (chunk) => {
      pending += chunk;
      for (let reply = parseWire(pending); reply !== null; reply = parseWire(pending)) {
        replies.push(reply[0]);
        pending = pending.slice(reply[1]);
      }
      if (replies.length === commands.length) socket.destroy();
    });
    socket.write(request.join(''), 'latin1');
  });
}
