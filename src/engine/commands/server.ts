/** `CONFIG`, and the small commands that ask the server about itself. */
import { AnatomyError } from '../../base/error.js';
import { isOtherSetting } from '../../target/other-settings.js';
import { offers } from '../../target/profile.js';
import { listSettings, withSetting } from '../../target/resolve.js';
import { findSetting } from '../../target/setting-specs.js';
import type { Target } from '../../target/target.js';
import { type Arguments, keyword } from '../arguments.js';
import type { CommandSet } from '../command.js';
import { unknownSubcommand, wrongArity } from '../errors.js';
import { matcherFor } from '../matcher.js';
import { CommandError, mapReply, OK, type Reply, Status } from '../reply.js';
import type { Session } from '../session.js';

const PONG = new Status('PONG');

/** The target after one `CONFIG SET`, or the server's refusal. */
function configured(target: Target, name: string, value: string): Target {
  const several = offers(target.profile, 'redis-7.0');
  const spec = findSetting(name);
  const fixed = spec?.field === 'databases' || spec?.field === 'clusterEnabled';
  const known = spec === undefined ? isOtherSetting(name) : name in listSettings(target);
  if (!several && (fixed || !known)) throw new CommandError(`ERR Unsupported CONFIG parameter: ${name}`);
  if (!known) throw new CommandError(`ERR Unknown option or number of arguments for CONFIG SET - '${name}'`);
  const failed = `ERR CONFIG SET failed (possibly related to argument '${name}')`;
  if (fixed) throw new CommandError(`${failed} - can't set immutable config`);
  try {
    return withSetting(target, name, value);
  } catch (error) {
    if (!(error instanceof AnatomyError)) throw error;
    if (!several) throw new CommandError(`ERR Invalid argument '${value}' for CONFIG SET '${name}'`);
    throw new CommandError(`${failed} - argument must be ${spec?.expected(target.profile)}`);
  }
}

function config({ engine }: Session, args: Arguments): Reply {
  const action = keyword(args[1]);
  const rest = args.slice(2);
  const each = action === 'SET' ? 2 : 1;
  if (action === 'RESETSTAT') return OK;
  if (action === 'REWRITE') throw new CommandError('ERR The server is running without a config file');
  if (action !== 'GET' && action !== 'SET') throw unknownSubcommand(args);
  if (rest.length < each || (rest.length > each && !offers(engine.profile, 'redis-7.0')))
    throw wrongArity(`config|${action}`);
  if (action === 'GET') {
    const matchers = rest.map((pattern) => matcherFor(pattern.toLowerCase()));
    const settings = Object.entries(listSettings(engine.target));
    return mapReply(settings.filter(([name]) => matchers.some((matches) => matches(name))).flat());
  }
  if (rest.length % 2 !== 0) throw new CommandError('ERR syntax error');
  let { target } = engine;
  for (let at = 0; at < rest.length; at += 2) target = configured(target, rest[at].toLowerCase(), rest[at + 1]);
  engine.retarget(target);
  return OK;
}

export const SERVER_COMMANDS: CommandSet = {
  PING: {
    arity: -1,
    run(_, args) {
      if (args.length > 2) throw wrongArity(args[0]);
      return args[1] ?? PONG;
    },
  },
  ECHO: { arity: 2, run: (_, args) => args[1] },
  TIME: { arity: 1, run: ({ engine }) => [String(Math.floor(engine.now / 1000)), String((engine.now % 1000) * 1000)] },
  CONFIG: { arity: -2, run: config },
};
