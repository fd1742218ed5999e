// Ctrl+P, which finds a command or a lens by its words, and `/` in the help.
import { InputError } from '#core/errors.js';
import { quote } from '#core/text/escape.js';
import type { Lens } from '#lens/lens.js';
import { keysLabel, type GuideEntry } from '../../state/key-guide.js';
import { basicsOf } from '../../state/places.js';
import type { Choice } from '../../state/prompt/prompt.js';
import { Targets } from '../../state/targets.js';
import type { CommandContext } from '../command.js';
import { matching } from './word-match.js';

interface Entry extends GuideEntry {
  readonly remark?: string;
  readonly run: () => void;
}

function lensesThatApply({ tab }: CommandContext): Lens[] {
  return tab.lens.applicable(tab.settings.lenses, Targets.of(tab, tab.lensRow).subjectSnapshot());
}

function showLens(context: CommandContext, lens: Lens): void {
  if (!lensesThatApply(context).includes(lens)) {
    throw new InputError(`The ${lens.name} lens does not apply to this row`);
  }
  const view = context.tab.lens;
  view.choose(lens);
  if (view.mode === 'hidden') view.setMode('full');
}

function lensEntries(context: CommandContext): { applying: Entry[]; others: Entry[] } {
  const applying = lensesThatApply(context);
  const others = context.tab.settings.lenses.filter((lens) => !applying.includes(lens));
  const entryOf = (lens: Lens): Entry => ({
    id: lens.name,
    keys: [],
    description: `${lens.name} lens`,
    group: 'Lenses',
    run: () => showLens(context, lens),
  });
  return {
    applying: applying.map(entryOf),
    // Without an id, a lens that does not apply ranks below a command that matches as well.
    others: others.map((lens) => ({ ...entryOf(lens), id: undefined, remark: 'not for this row' })),
  };
}

/** Those of the place where the user is come first, and say what they do there. */
function commandEntries(context: CommandContext, count: number | undefined): Entry[] {
  const descriptionsHere = basicsOf(context.tab).commands;
  const entries = context.commands().flatMap(({ title, commands }) =>
    commands.map(({ id, keys, description, run }) => ({
      id,
      keys,
      description: descriptionsHere[id] || description,
      otherWords: description,
      group: title,
      run: () => run(context, count),
    })),
  );
  const basics = Object.keys(descriptionsHere);
  const rank = ({ id }: Entry) => (basics.includes(id!) ? basics.indexOf(id!) : basics.length);
  return entries.filter(({ id }) => id !== 'find-command').sort((a, b) => rank(a) - rank(b));
}

function asChoice({ keys, description, remark, group, run }: Entry): Choice {
  return { keys: keysLabel(keys), description, remark: remark ?? group.split(' (')[0]!, run };
}

export function findCommand(context: CommandContext, count: number | undefined): void {
  const commands = commandEntries(context, count);
  const { applying, others } = lensEntries(context);
  const isInLens = context.tab.lens.mode !== 'hidden';
  const entries = [...(isInLens ? [applying, commands] : [commands, applying]).flat(), ...others];
  context.ask({
    label: 'Command: ',
    hint: 'any of its words, or a lens. ↑ ↓ choose, Enter runs',
    choices: (text) => matching(entries, text).map(asChoice),
    onSubmit: (text) => context.fail(`No command matches ${quote(text)}`),
  });
}

export function searchHelp({ ask, showHelp }: CommandContext): void {
  function show(text: string): void {
    const search = {
      text,
      matching: <Each extends GuideEntry>(all: readonly Each[]) => matching(all, text),
    };
    showHelp(text.trim() === '' ? undefined : search);
  }
  show('');
  ask({
    label: '/',
    hint: 'words or a key to look for in the help',
    onChange: show,
    onSubmit: show,
    onCancel: () => show(''),
  });
}
