/** What becomes of a command that the engine does not implement. That depends on whether it could change a figure. */
import { hasCommand } from '../../target/command-names.js';
import type { Profile } from '../../target/profile.js';
import type { Arguments } from '../arguments.js';
import { CommandError, Status, Unimplemented } from '../reply.js';

const LEAVE_KEYS_ALONE: ReadonlySet<string> = new Set(
  `ACL ASKING AUTH BGREWRITEAOF BGSAVE CLIENT CLUSTER CLUSTERSCAN COMMAND COMMANDLOG EVALSHA_RO EVAL_RO FAILOVER
  FCALL_RO FUNCTION HELLO HOTKEYS INFO LASTSAVE LATENCY LOLWUT MODULE MONITOR PSUBSCRIBE PSYNC PUBLISH PUBSUB
  PUNSUBSCRIBE QUIT READONLY READWRITE REPLCONF REPLICAOF RESET ROLE SAVE SCRIPT SHUTDOWN SLAVEOF SLOWLOG SPUBLISH
  SSUBSCRIBE STRALGO SUBSCRIBE SUNSUBSCRIBE SYNC UNSUBSCRIBE VCARD VDIM VEMB VGETATTR VINFO VISMEMBER VLINKS
  VRANDMEMBER VRANGE VSIM WAIT WAITAOF`.split(/\s+/),
);
/** The error shows about this many bytes of the name, and of the arguments. */
const SHOWN_BYTES = 128;

/** The reply to a command that changes no key, and that the engine passes over. */
export const PASSED_OVER = new Status('OK');

export function unknownCommand({ unknownCommandError }: Profile, [name, ...rest]: Arguments): CommandError {
  const shownName = name.slice(0, SHOWN_BYTES);
  if (unknownCommandError === 'name') return new CommandError(`ERR unknown command '${shownName}'`);
  const [quote, separator] = unknownCommandError === 'quoted-arguments' ? ["'", ' '] : ['`', ', '];
  let shown = '';
  for (const word of rest) {
    if (shown.length < SHOWN_BYTES) shown += quote + word.slice(0, SHOWN_BYTES - shown.length) + quote + separator;
  }
  return new CommandError(`ERR unknown command ${quote}${shownName}${quote}, with args beginning with: ${shown}`);
}

/** The reply to the command `name`, in upper case, or null if the server would not know it either. */
export function replyWithout(profile: Profile, name: string): Status | Unimplemented | null {
  if (!hasCommand(profile, name)) return null;
  return LEAVE_KEYS_ALONE.has(name) ? PASSED_OVER : new Unimplemented(name);
}
