/** The examples at the end of `--help`. */
import type { Command } from 'commander';

/** `lines` maps what an example does to its words after `redis-anatomy`, or to a whole line that holds that name. */
export function examples(command: Command, lines: Readonly<Record<string, string>>): Command {
  const shown = Object.entries(lines).map(
    ([purpose, words]) => `  # ${purpose}\n  ${words.includes('redis-anatomy ') ? words : `redis-anatomy ${words}`}`,
  );
  return command.addHelpText('after', `\nExamples:\n${shown.join('\n\n')}`);
}
