/** The commands that ask about the server or steer it, answered for one that has no disk, replica or subscriber. */
import { type Arguments, keyword } from '../engine/arguments.js';
import type { Command, CommandSet } from '../engine/command.js';
import { unknownSubcommand } from '../engine/errors.js';
import { CommandError, OK, type Reply, Status, setReply } from '../engine/reply.js';
import { info } from './info.js';
import type { Server } from './server.js';

const NO_FILES = new CommandError('ERR redis-anatomy serve never reads or writes a file for a client');
const NO_CLUSTER = new CommandError('ERR This instance has cluster support disabled');
/** The commands whose first argument is no key. */
const KEYLESS = new Set(
  `AUTH BGREWRITEAOF BGSAVE CLIENT CLUSTER COMMAND CONFIG DBSIZE DEBUG DISCARD ECHO EXEC FLUSHALL FLUSHDB HELLO INFO
  KEYS MEMORY MULTI OBJECT PING PUBLISH QUIT RANDOMKEY READONLY READWRITE RESET ROLE SAVE SCAN SELECT SHUTDOWN SWAPDB
  TIME UNWATCH WAIT XGROUP XINFO`.split(/\s+/),
);

function describe(name: string, { arity, write, keys }: Command): Reply {
  const flags = [write ? 'write' : 'readonly', ...(keys ? ['movablekeys'] : [])].map((flag) => new Status(flag));
  const position = keys || KEYLESS.has(name) ? 0 : 1;
  return [name.toLowerCase(), arity, setReply(flags), position, position, position];
}

/** `COMMAND DOCS` is refused, upon which redis-cli uses the hints that it has built in. */
function listCommands(commands: ReadonlyMap<string, Command>, args: Arguments): Reply {
  const rest = args.slice(2);
  switch (keyword(args[1] ?? 'INFO')) {
    case 'INFO':
      return (rest.length > 0 ? rest.map(keyword) : [...commands.keys()]).map((name) => {
        const command = commands.get(name);
        return command ? describe(name, command) : null;
      });
    case 'COUNT':
      return commands.size;
    case 'LIST':
      return [...commands.keys()].map((name) => name.toLowerCase());
    case 'GETKEYS': {
      const name = keyword(rest[0] ?? '');
      const command = commands.get(name);
      if (!command || rest.length < Math.abs(command.arity)) throw new CommandError('ERR Invalid command specified');
      if (KEYLESS.has(name)) throw new CommandError('ERR The command has no key arguments');
      return command.keys?.(rest) ?? rest.slice(1, 2);
    }
    default:
      throw unknownSubcommand(args);
  }
}

const answering = (arity: number, reply: Reply): Command => ({ arity, run: () => reply });

export function serverCommands(server: Server): CommandSet {
  return {
    INFO: { arity: -1, run: (_, args) => info(server, args) },
    COMMAND: { arity: -1, run: ({ engine }, args) => listCommands(engine.commands, args) },
    SHUTDOWN: {
      arity: -1,
      immediate: true,
      run({ queued }, args) {
        if (queued !== null) throw new CommandError('ERR Command not allowed inside a transaction');
        if (args.some((word) => keyword(word) === 'ABORT')) throw new CommandError('ERR No shutdown in progress.');
        server.stop();
        return OK;
      },
    },
    SAVE: answering(1, NO_FILES),
    BGSAVE: answering(-1, NO_FILES),
    BGREWRITEAOF: answering(1, NO_FILES),
    CLUSTER: answering(-2, NO_CLUSTER),
    READONLY: answering(1, OK),
    READWRITE: answering(1, OK),
    ROLE: answering(1, ['master', 0, []]),
    PUBLISH: answering(3, 0),
    WAIT: answering(3, 0),
  };
}
