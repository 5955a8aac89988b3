/** The completion script for bash, 3.2 or later. It does not need the bash-completion package. */
import type { Flag, Grammar, Subcommand, Value } from './grammar.js';

const FUNCTION = '_redis_anatomy';

/** Shell code that sets `offered` for the word in `typed`, or returns to let bash offer files. */
function offer(value: Value): string {
  if (value.kind === 'file') return 'return';
  if (value.kind === 'word') return `offered='${value.words.join(' ')}'`;
  const valued = [...value.names].filter(([, words]) => words.length > 0);
  return [
    ...(value.isList ? [`typed=\${typed##*,};`] : []),
    'case $typed in',
    ...valued.map(([name, words]) => `${name}=*) offered='${words.join(' ')}' ;;`),
    `*=*) ;; *) offered='${[...value.names.keys()].map((name) => `${name}=`).join(' ')}' ;; esac; typed=\${typed#*=}`,
  ].join(' ');
}

const offerFlags = (flags: readonly Flag[]): string =>
  offer({ kind: 'word', words: flags.flatMap(({ spellings }) => spellings) });

function branchOf({ name, flags, operand }: Subcommand): string {
  const values = flags.flatMap(({ spellings, value }) =>
    value === null ? [] : [`        ${spellings.join('|')}) ${offer(value)} ;;\n`],
  );
  return `    ${name})
      case $previous in
${values.join('')}        *) if [[ $typed == -* ]]; then ${offerFlags(flags)}; else ${offer(operand)}; fi ;;
      esac ;;`;
}

export function bashScript({ name, flags, commands }: Grammar): string {
  const offerCommands = offer({ kind: 'word', words: commands.map((command) => command.name) });
  return `# Completion of ${name} for bash. In ~/.bashrc: eval "$(${name} completion bash)"
${FUNCTION}() {
  # COMP_WORDS is split at = and :, so the line is split again at spaces alone.
  local line=\${COMP_LINE:0:COMP_POINT} IFS=$' \\t\\n' words offered=
  read -a words <<<"$line"
  [[ $line == *[^\\\\][[:space:]] ]] && words+=('')
  local last=$((\${#words[@]} - 1))
  local typed=\${words[last]} previous=\${words[last - 1]}
  if [[ $typed == --*=* ]]; then previous=\${typed%%=*} typed=\${typed#*=}; fi
  typed=\${typed#[\\'\\"]}
  if ((last == 1)); then
    if [[ $typed == -* ]]; then ${offerFlags(flags)}; else ${offerCommands}; fi
  else case \${words[1]} in
${commands.map(branchOf).join('\n')}
  esac; fi
  # Bash replaces all of $2, which can begin before the part that is completed.
  COMPREPLY=($(compgen -P "\${2%"$typed"}" -W "$offered" -- "$typed"))
  compopt +o default 2>/dev/null
  [[ \${COMPREPLY[0]-} == *= ]] && compopt -o nospace 2>/dev/null
  return 0
}
complete -o default -F ${FUNCTION} ${name}
`;
}
