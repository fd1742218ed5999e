import { flagEntries, FLAGS } from './flags.js';

function flagSynopsis(name: string, { short, value }: { short?: string; value?: string }): string {
  return `${short ? `-${short}, ` : ''}--${name}${value ? ` ${value}` : ''}`;
}

export function usage(): string {
  const options = flagEntries().map(
    ([name, flag]) => `  ${flagSynopsis(name, flag).padEnd(20)} ${flag.description}`,
  );
  return `Walk a file or a JavaScript value as a tree.

  scry [options] [file...]   one tab a file; - or a pipe is standard input
  scry                       a Node console with scry loaded

${options.join('\n')}

Formats: ${FLAGS.format.choices.join(', ')}.
In the viewer, ? lists the keys, Enter prints the row as JSON, and q leaves.
Exit status: 0; 1 for bad input or config; 2 for bad usage; 130 on Ctrl+C.
`;
}
