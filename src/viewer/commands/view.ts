import type { LensMode } from '../state/lens-view.js';
import { Targets } from '../state/targets.js';
import {
  command,
  type Action,
  type Command,
  type CommandContext,
  type CommandGroup,
} from './command.js';
import { scrollTree } from './motion.js';

const PAN_CELLS = 5;
const FAR_PAN_CELLS = 50;

/** The pan keys move the lens whenever one is shown; the tree follows the cursor anyway. */
function pan(context: CommandContext, right: number, down: number): void {
  const { lens, viewport } = context.tab;
  if (lens.mode !== 'hidden') {
    lens.panTo(lens.pan + right);
    lens.scrollTo(lens.scroll + down);
    return;
  }
  viewport.panBy(right);
  if (down !== 0) scrollTree(context, down);
}

function panCommands(key: string, name: string, right: number, down: number): Command[] {
  function by(cells: number): Action {
    return (context, count = 1) => pan(context, right * cells * count, down * cells * count);
  }
  return [
    command(`pan-${name}`, [key], `pan ${name}`, by(PAN_CELLS)),
    command(`pan-${name}-far`, [`alt+${key}`], `pan ${name} by 50`, by(FAR_PAN_CELLS)),
  ];
}

function resetPan({ tab }: CommandContext): void {
  const { lens, viewport } = tab;
  const isPanned = lens.mode === 'hidden' ? viewport.isPanned : lens.pan + lens.scroll > 0;
  if (lens.mode === 'hidden') {
    viewport.resetPan();
  } else {
    lens.panTo(0);
    lens.scrollTo(0);
  }
  if (!isPanned) tab.goTo(tab.root);
}

export function setLensMode({ tab, cancel }: CommandContext, mode: LensMode): void {
  if (mode === 'hidden') cancel('lens');
  tab.lens.setMode(mode);
}

function toggleLens(mode: LensMode): Action {
  return (context) => setLensMode(context, context.tab.lens.mode === mode ? 'hidden' : mode);
}

function nextLens({ tab, say }: CommandContext, count = 1): void {
  const { lens, settings, lensRow } = tab;
  lens.chooseNext(settings.lenses, Targets.of(tab, lensRow).subjectSnapshot(), count);
  if (lens.mode === 'hidden') say(`Lens: ${lens.chosenName ?? 'none'} (Space shows it)`);
}

function toggleSubject({ tab, say }: CommandContext): void {
  tab.toggleSubject();
  say(`Lenses and Enter now take the row's ${tab.subject}`);
}

function toggleWrap({ tab: { viewport }, say }: CommandContext): void {
  viewport.toggleWrap();
  say(viewport.wrapsLines ? 'Long lines wrap' : 'Long lines are cut');
}

export const LENS_COMMANDS: CommandGroup = {
  title: 'Lenses',
  commands: [
    command(
      'lens',
      ['space'],
      'show the row through a lens, or the tree again',
      toggleLens('full'),
    ),
    command('lens-beside', ['\\'], 'lens beside the tree', toggleLens('beside')),
    command('next-lens', ['>'], 'next lens', nextLens),
    command('subject', ['<'], 'use keys or values for lenses and Enter', toggleSubject),
  ],
};

export const VIEW_COMMANDS: CommandGroup = {
  title: 'View',
  commands: [
    ...panCommands('w', 'up', 0, -1),
    ...panCommands('s', 'down', 0, 1),
    ...panCommands('a', 'left', -1, 0),
    ...panCommands('d', 'right', 1, 0),
    command('reset-pan', ['0'], 'reset the pan; again: cursor to the top', resetPan),
    command('wrap', ['z'], 'wrap long lines', toggleWrap),
  ],
};
