/** The completion script for zsh. It can be sourced, or saved as a file in `fpath`. */
import type { Flag, Grammar, Subcommand, Value } from './grammar.js';

const quoted = (text: string): string => `'${text.replaceAll("'", "'\\''")}'`;
const escaped = (text: string): string => text.replace(/[\\[\]:$`]/g, '\\$&');
const listOf = (words: readonly string[]): string => (words.length === 0 ? ' ' : `(${words.join(' ')})`);

function actionOf(value: Value): string {
  if (value.kind === 'file') return '_files';
  if (value.kind === 'word') return listOf(value.words);
  const names = [...value.names].map(([name, words]) => escaped(`"${name}:value:${listOf(words)}"`));
  return `{_values ${value.isList ? '-s , ' : ''}setting ${names.join(' ')}}`;
}

/** A flag with a value is marked as repeatable: several are, and for the others the last one counts. */
function specsOf({ spellings, description, value }: Flag): string[] {
  return spellings.map((spelling) => {
    if (value === null) return `${spelling}[${escaped(description)}]`;
    return `*${spelling}${spelling.startsWith('--') ? '=' : '+'}[${escaped(description)}]:value:${actionOf(value)}`;
  });
}

const continued = (words: readonly string[]): string => words.map((word) => ` \\\n      ${quoted(word)}`).join('');

const branchOf = ({ name, flags, operand }: Subcommand): string =>
  `    ${name}) _arguments${continued([...flags.flatMap(specsOf), `*:argument:${actionOf(operand)}`])} ;;`;

export function zshScript({ name, flags, commands }: Grammar): string {
  return `#compdef ${name}
# Completion of ${name} for zsh. In ~/.zshrc: eval "$(${name} completion zsh)"
_${name}() {
  if ((CURRENT == 2)); then
    local -a subcommands=(${continued(commands.map((command) => `${command.name}:${command.summary}`))})
    _arguments${continued([...flags.flatMap(specsOf), '1:command:{_describe command subcommands}'])}
    return
  fi
  shift words
  ((CURRENT--))
  case $words[1] in
${commands.map(branchOf).join('\n')}
  esac
}
if [[ $funcstack[1] == _${name} ]]; then
  _${name} "$@"
else
  ((\${+functions[compdef]})) || { autoload -Uz compinit && compinit -i }
  compdef _${name} ${name}
fi
`;
}
