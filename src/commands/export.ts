import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { completeFile, expandHome } from '../completion/files.js';
import { InputError } from '../support/errors.js';
import { wait, type Task } from '../support/task.js';
import { plural } from '../text/numbers.js';
import { stripStyles } from '../text/styled-text.js';
import { createColors } from '../text/theme.js';
import { functionLocation } from '../values/function-location.js';
import { checkVariableName, defineVariable } from '../values/variables.js';
import { writeAtomically } from '../write/atomic-file.js';
import { writerFor } from '../write/index.js';
import { LensRun } from '../lens/run.js';
import { currentRun, startLensJob } from '../viewer/lens-work.js';
import type { Viewer } from '../viewer/viewer.js';
import { command, type CommandGroup } from './command.js';
import { COPY_COMMANDS } from './copy.js';
import { awaitsGrowth } from './search.js';
import { damageWarning, targetNode } from './targets.js';

function askForName(viewer: Viewer): void {
  const { tab } = viewer;
  const { scope } = viewer.host;
  function* define(name: string): Task {
    checkVariableName(name, scope);
    defineVariable(name, (yield* targetNode(tab)).value(), scope);
    viewer.variables.push(name);
    viewer.say(`${name} is now a variable`);
  }
  viewer.ask({
    label: 'Name the variable: ',
    onSubmit: (name) => viewer.start({ label: 'Naming' }, define(name.trim())),
  });
}

function saveAs(viewer: Viewer, name: string): void {
  const { tab } = viewer;
  const path = expandHome(name);
  const write = writerFor(path);
  if (!write) throw new InputError('End the name with .json, .yaml, .yml or .csv');
  function* save(write: NonNullable<ReturnType<typeof writerFor>>): Task {
    const node = yield* targetNode(tab);
    // Half an index would make half a file.
    while (node.children?.growing && awaitsGrowth(tab)())
      yield* wait(() => node.children?.grown?.());
    const size = plural(yield* writeAtomically(path, write(node)), 'byte');
    viewer.say(`Saved ${size} to ${name}${damageWarning(tab)}`);
  }
  const start = () => viewer.start({ label: `Saving ${name}` }, save(write));
  if (!existsSync(path)) return start();
  viewer.ask({
    label: `${name} exists. Overwrite it? `,
    hint: 'y or n',
    takesOneKey: true,
    onSubmit: (key) => (key.toLowerCase() === 'y' ? start() : viewer.say('Not saved')),
  });
}

function askForFile(viewer: Viewer): void {
  viewer.ask({
    label: 'Save as: ',
    hint: 'a .json, .yaml or .csv file',
    history: 'file',
    complete: (line) => completeFile(line),
    onSubmit: (name) => name.trim() !== '' && saveAs(viewer, name.trim()),
  });
}

function* openLensText(viewer: Viewer, run: LensRun, program: 'pager' | 'editor'): Task {
  function* text(): Iterable<string> {
    for (const line of run.lines) yield `${stripStyles(line)}\n`;
  }
  const folder = mkdtempSync(join(tmpdir(), 'scry-'));
  try {
    const extension = /^(?:json|yaml)$/.exec(run.lens.name.toLowerCase())?.[0] ?? 'txt';
    const file = join(folder, `value.${extension}`);
    yield* writeAtomically(file, text());
    viewer.host.open(program, file);
    if (run.state !== 'done')
      viewer.say(`That was only the first ${plural(run.lines.length, 'line')}`);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function* pullThenOpen(viewer: Viewer, run: LensRun, program: 'pager' | 'editor'): Task {
  yield* run.pull(Infinity);
  if (typeof run.state === 'object') throw run.state.error;
  // A job of its own: while a lens runs, keys are watched for Esc, and the program would lose them.
  viewer.start({ label: 'Writing' }, openLensText(viewer, run, program));
}

function openIn(program: 'pager' | 'editor') {
  return (viewer: Viewer) => {
    const { tab } = viewer;
    const run = currentRun(viewer);
    const node = tab.subjectOf(tab.cursor);
    const wantsSource = tab.lens.mode === 'hidden' || run?.lens.name === 'Source';
    const isSource = program === 'editor' && node.kind === 'function' && wantsSource;
    const location = isSource ? functionLocation(node.value() as () => unknown) : undefined;
    if (location && existsSync(location.file))
      return viewer.host.open(program, location.file, location.line);
    if (!run) throw new InputError('No lens applies to this value');
    const plain = new LensRun(run.lens, {
      ...run.input,
      colors: createColors(tab.settings.theme, 'none'),
    });
    const options = { lane: 'export', onCancel: () => plain.cancel() };
    startLensJob(viewer, plain, pullThenOpen(viewer, plain, program), options);
  };
}

export const EXPORT_COMMANDS: CommandGroup = {
  title: 'Take it with you',
  commands: [
    command('name', ['='], 'name the targets as a console variable', askForName),
    ...COPY_COMMANDS,
    command('save', ['S'], 'save the targets as JSON, YAML or CSV', askForFile),
    command('pager', ['p'], "open the lens's text in $PAGER", openIn('pager')),
    command('editor', ['v'], 'open it, or a function, in $EDITOR', openIn('editor')),
  ],
};
