/** The refusals that commands of several types share, in the server's own words. */
import { CommandError } from './reply.js';

export const SYNTAX_ERROR = new CommandError('ERR syntax error');
export const WRONG_TYPE = new CommandError('WRONGTYPE Operation against a key holding the wrong kind of value');
export const NOT_AN_INTEGER = new CommandError('ERR value is not an integer or out of range');
export const NOT_A_FLOAT = new CommandError('ERR value is not a valid float');
export const NOT_POSITIVE = new CommandError('ERR value is out of range, must be positive');
export const NO_SUCH_KEY = new CommandError('ERR no such key');
export const INDEX_OUT_OF_RANGE = new CommandError('ERR index out of range');
export const OVERFLOW = new CommandError('ERR increment or decrement would overflow');
export const NOT_FINITE = new CommandError('ERR increment would produce NaN or Infinity');

export function wrongArity(command: string): CommandError {
  return new CommandError(`ERR wrong number of arguments for '${command.toLowerCase()}' command`);
}

export function unknownSubcommand([command, subcommand]: readonly string[]): CommandError {
  return new CommandError(`ERR unknown subcommand '${subcommand}'. Try ${command.toUpperCase()} HELP.`);
}
