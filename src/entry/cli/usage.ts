import { flagEntries, FLAGS, type Flag } from './flags.js';

/** The headings of `--help`, by the flag that each comes before. */
const HEADINGS: Partial<Record<string, string>> = {
  demo: 'Open and print',
  where: 'Query a list of records',
  attach: 'Look inside a program',
  format: 'Say how to read the input',
  require: 'Set up',
} satisfies Partial<Record<keyof typeof FLAGS, string>>;

function flagLines(name: string, { short, value, isValueOptional, description }: Flag): string {
  const argument = isValueOptional ? `[${value}]` : value;
  const synopsis = `${short ? `-${short}, ` : ''}--${name}${argument ? ` ${argument}` : ''}`;
  const heading = HEADINGS[name] ? `\n${HEADINGS[name]}:\n` : '';
  return `${heading}  ${synopsis.padEnd(20)} ${description}`;
}

export function usage(): string {
  return `Walk a file, a pipe or a running Node program as a tree.

  scry data.json                        open a file: JSON, YAML, CSV, a log…
  docker compose logs -f | scry         or a pipe, as it arrives
  scry app.log --where '$.ms > 500'     keep some of its records
  scry --attach PID                     look inside a running Node process
  scry app.heapsnapshot                 find what holds the memory
  scry                                  start a Node console with scry loaded

In a program: import { scry } from 'scry', then await scry(value).
In the viewer, ? lists the keys, Enter prints the row as JSON, and q leaves.
Ctrl+P finds a command by its words.
${flagEntries()
  .map(([name, flag]) => flagLines(name, flag))
  .join('\n')}

Formats: ${FLAGS.format.choices.join(' ')}
Exit status: 0; 1 for bad input or config; 2 for bad usage; 130 on Ctrl+C.
`;
}
