/** `completion`: the script that teaches a shell this command line. */
import { Argument, type Command } from 'commander';
import { bashScript } from '../completion/bash.js';
import { grammarOf } from '../completion/grammar.js';
import { zshScript } from '../completion/zsh.js';
import { examples } from '../help.js';
import { emit } from '../output.js';
import { buildProgram } from '../program.js';

const SCRIPTS = { bash: bashScript, zsh: zshScript };

export function define(command: Command): void {
  command
    .description('Print the script that completes commands, flags, servers and settings.')
    .addArgument(new Argument('<shell>', 'the shell to write for').choices(Object.keys(SCRIPTS)))
    .action(async (shell: keyof typeof SCRIPTS) => {
      const whole = await buildProgram(command.parent?.version() ?? '', () => true);
      await emit({}, SCRIPTS[shell](grammarOf(whole)));
    });
  examples(command, {
    'In ~/.bashrc': 'eval "$(redis-anatomy completion bash)"',
    'In ~/.zshrc': 'eval "$(redis-anatomy completion zsh)"',
    'Or as a file, which costs a new shell nothing': 'completion zsh > "$fpath[1]/_redis-anatomy"',
  });
}
