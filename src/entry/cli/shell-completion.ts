import { builtInLenses } from '#viewer/session/built-in-lenses.js';
import { flagEntries, type Flag } from './flags.js';

function choicesOf(name: string, flag: Flag): string | undefined {
  const choices =
    name === 'lens' ? builtInLenses().map((lens) => lens.name.toLowerCase()) : flag.choices;
  return choices?.join(' ');
}

const singleQuoted = (text: string) => `'${text.replaceAll("'", "'\\''")}'`;

function bash(): string {
  const cases = flagEntries().flatMap(([name, flag]) => {
    const choices = choicesOf(name, flag);
    return choices ? `    --${name}) words='${choices}' ;;` : [];
  });
  const names = flagEntries().map(([name]) => `--${name}`);
  return `_scry() {
  local current=\${COMP_WORDS[COMP_CWORD]} words=
  case \${COMP_WORDS[COMP_CWORD-1]} in
${cases.join('\n')}
    *) [[ $current == -* ]] && words='${names.join(' ')}' ;;
  esac
  COMPREPLY=($(compgen -W "$words" -- "$current"))
}
complete -o default -F _scry scry
`;
}

function zsh(): string {
  const specs = flagEntries().map(([name, flag]) => {
    const choices = choicesOf(name, flag);
    const action = choices ? `(${choices})` : flag.value === 'FILE' ? '_files' : ' ';
    const description = flag.description.replace(/[[\]]/g, '\\$&');
    return singleQuoted(`--${name}[${description}]${flag.value ? `:${flag.value}:${action}` : ''}`);
  });
  return `#compdef scry
_scry() {
  _arguments \\
    ${[...specs, "'*:file:_files'"].join(' \\\n    ')}
}
if [[ $funcstack[1] == _scry ]]; then _scry "$@"; else compdef _scry scry; fi
`;
}

function fish(): string {
  const lines = flagEntries().map(([name, flag]) => {
    const choices = choicesOf(name, flag);
    const value = choices ? ` -x -a '${choices}'` : flag.value ? ' -r' : '';
    return `complete -c scry -l ${name}${value} -d ${singleQuoted(flag.description)}\n`;
  });
  return lines.join('');
}

export function completionScript(shell: string): string {
  return { bash, zsh, fish }[shell.toLowerCase() as 'bash']();
}
