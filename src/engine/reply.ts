/**
 * What a command answers. The common replies are plain values, so that a replay allocates nothing for them:
 * a number or bigint is an integer, a string is a bulk string (one character a byte), and null is the missing bulk.
 */
export type Reply =
  number | bigint | string | null | readonly Reply[] | Status | CommandError | DoubleReply | TextReply | Aggregate;

/** A simple string, such as `+OK`. */
export class Status {
  constructor(readonly text: string) {}
}

/**
 * The server's own refusal, such as `ERR syntax error`. A command throws it and the engine makes it the reply.
 * It is no `Error`, because a script may be refused a million times and a stack trace costs more than a command.
 */
export class CommandError {
  constructor(readonly message: string) {}
}

/** The engine's own refusal of a command, or a form of one, that the server has and we do not implement. */
export class Unimplemented extends CommandError {
  constructor(readonly command: string) {
    super(`ERR redis-anatomy does not implement ${command}`);
  }
}

/** A number that is already formatted: a bulk string in RESP2, a double in RESP3. */
export class DoubleReply {
  constructor(readonly text: string) {}
}

/** Text for a person, such as `INFO`: a bulk string in RESP2, a verbatim string in RESP3. */
export class TextReply {
  constructor(readonly text: string) {}
}

/** An array in RESP2 that RESP3 tells apart. The items of a map and of pairs are flat: name, value, name, value. */
export class Aggregate {
  constructor(
    readonly kind: 'map' | 'set' | 'pairs' | 'missing',
    readonly items: readonly Reply[],
  ) {}
}

export const OK = new Status('OK');
/** `*-1` in RESP2. */
export const NULL_ARRAY = new Aggregate('missing', []);

export const mapReply = (flat: readonly Reply[]): Aggregate => new Aggregate('map', flat);
export const setReply = (members: readonly Reply[]): Aggregate => new Aggregate('set', members);
/** Flat in RESP2 and an array of two-element arrays in RESP3, as `WITHSCORES` answers. */
export const pairsReply = (flat: readonly Reply[]): Aggregate => new Aggregate('pairs', flat);

export type Protocol = 2 | 3;

/** The reply as it goes over the wire, one character a byte. */
export function renderReply(reply: Reply, protocol: Protocol): string {
  if (typeof reply === 'string') return `$${reply.length}\r\n${reply}\r\n`;
  if (typeof reply === 'number' || typeof reply === 'bigint') return `:${reply}\r\n`;
  if (reply === null) return protocol === 3 ? '_\r\n' : '$-1\r\n';
  if (reply instanceof Status) return `+${reply.text}\r\n`;
  if (reply instanceof CommandError) return `-${reply.message.replace(/[\r\n]/g, ' ')}\r\n`;
  if (reply instanceof DoubleReply) return protocol === 3 ? `,${reply.text}\r\n` : renderReply(reply.text, protocol);
  if (reply instanceof TextReply) {
    return protocol === 3 ? `=${reply.text.length + 4}\r\ntxt:${reply.text}\r\n` : renderReply(reply.text, protocol);
  }
  if (reply instanceof Aggregate) return renderAggregate(reply, protocol);
  return `*${reply.length}\r\n${renderEach(reply, protocol)}`;
}

function renderEach(replies: readonly Reply[], protocol: Protocol): string {
  let text = '';
  for (const reply of replies) text += renderReply(reply, protocol);
  return text;
}

function renderAggregate({ kind, items }: Aggregate, protocol: Protocol): string {
  if (kind === 'missing') return protocol === 3 ? '_\r\n' : '*-1\r\n';
  if (protocol === 2) return renderReply(items, protocol);
  if (kind === 'map') return `%${items.length / 2}\r\n${renderEach(items, protocol)}`;
  if (kind === 'set') return `~${items.length}\r\n${renderEach(items, protocol)}`;
  const pairs = Array.from({ length: items.length / 2 }, (_, i) => items.slice(2 * i, 2 * i + 2));
  return renderReply(pairs, protocol);
}
