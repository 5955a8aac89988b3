/** The commands that are about a connection: `HELLO`, `CLIENT` and their kin. */
import { type Arguments, keyword, rangeArgument } from '../engine/arguments.js';
import type { CommandSet } from '../engine/command.js';
import { SYNTAX_ERROR, unknownSubcommand, wrongArity } from '../engine/errors.js';
import { CommandError, mapReply, OK, type Reply, Status, TextReply } from '../engine/reply.js';
import type { Session } from '../engine/session.js';
import type { Client } from './client.js';
import { identityOf } from './info.js';
import type { Server } from './server.js';

const MILLISECONDS = 1000;
const NO_SUCH_PROTOCOL = new CommandError('NOPROTO unsupported protocol version');
/** The switches that change nothing here, where no key is evicted and no client is paused. */
const ACCEPTED_SWITCHES = ['NO-EVICT', 'NO-TOUCH', 'CAPA', 'UNPAUSE'];

function labelArgument(text: string): string {
  if (/^[!-~]*$/.test(text)) return text;
  throw new CommandError('ERR Client names cannot contain spaces, newlines or special characters.');
}

function hello(client: Client, args: Arguments): Reply {
  const { session } = client;
  const protocol = args.length > 1 ? rangeArgument(args[1], 2, 3, NO_SUCH_PROTOCOL) : session.protocol;
  for (let at = 2; at < args.length; ) {
    const option = keyword(args[at]);
    const end = at + (option === 'AUTH' ? 3 : 2);
    if (end > args.length || (option !== 'AUTH' && option !== 'SETNAME')) {
      throw new CommandError(`ERR Syntax error in HELLO option '${args[at]}'`);
    }
    if (option === 'SETNAME') client.labels.name = labelArgument(args[at + 1]);
    at = end;
  }
  session.protocol = protocol === 3 ? 3 : 2;
  const { family, version } = identityOf(session.engine.profile);
  const facts = { server: family, version, proto: protocol, id: client.id, mode: 'standalone', role: 'master' };
  return mapReply([...Object.entries(facts).flat(), 'modules', []]);
}

function describe({ id, address, labels, connectedAt, session, held, isBlocked }: Client): string {
  const facts = {
    id,
    addr: address,
    ...labels,
    age: Math.floor((session.engine.now - connectedAt) / MILLISECONDS),
    flags: isBlocked ? 'b' : session.queued ? 'x' : 'N',
    db: session.dbIndex,
    multi: session.queued?.length ?? -1,
    'tot-mem': held,
    resp: session.protocol,
  };
  return `${Object.entries(facts)
    .map((fact) => fact.join('='))
    .join(' ')}\n`;
}

/** `SKIP` holds back its own reply and the next. */
const MUTED_REPLIES: Readonly<Record<string, number>> = { ON: 0, OFF: Infinity, SKIP: 2 };

function clientCommand(server: Server, client: Client, args: Arguments): Reply {
  const action = keyword(args[1]);
  const expect = (count: number): void => {
    if (args.length !== count) throw wrongArity(`client|${action}`);
  };
  switch (action) {
    case 'ID':
      return client.id;
    case 'GETNAME':
      return client.labels.name || null;
    case 'INFO':
      return new TextReply(describe(client));
    case 'LIST':
      return new TextReply([...server.clients.values()].map(describe).join(''));
    case 'SETNAME':
      expect(3);
      client.labels.name = labelArgument(args[2]);
      return OK;
    case 'SETINFO': {
      expect(4);
      const label = args[2].toLowerCase();
      if (label !== 'lib-name' && label !== 'lib-ver') throw new CommandError(`ERR Unrecognized option '${args[2]}'`);
      client.labels[label] = labelArgument(args[3]);
      return OK;
    }
    case 'REPLY': {
      expect(3);
      const muted = MUTED_REPLIES[keyword(args[2])];
      if (muted === undefined) throw SYNTAX_ERROR;
      client.muted = muted === 0 ? 0 : Math.max(client.muted, muted);
      return OK;
    }
    default:
      if (ACCEPTED_SWITCHES.includes(action)) return OK;
      throw unknownSubcommand(args);
  }
}

export function connectionCommands(server: Server): CommandSet {
  const clientOf = (session: Session): Client => server.clients.get(session) as Client;
  return {
    HELLO: { arity: -1, since: 'redis-6.0', run: (session, args) => hello(clientOf(session), args) },
    CLIENT: { arity: -2, run: (session, args) => clientCommand(server, clientOf(session), args) },
    // An application's own settings may name a password. There is nothing here for one to guard.
    AUTH: { arity: -2, run: () => OK },
    QUIT: {
      arity: -1,
      immediate: true,
      run(session) {
        clientOf(session).closing = true;
        return OK;
      },
    },
    RESET: {
      arity: 1,
      since: 'redis-6.2',
      immediate: true,
      run(session) {
        session.endTransaction();
        session.protocol = 2;
        session.dbIndex = 0;
        clientOf(session).muted = 0;
        return new Status('RESET');
      },
    },
  };
}
