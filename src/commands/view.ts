import type { Viewer } from '../viewer/viewer.js';
import type { LensView } from '../state/lens-view.js';
import { command, type Command, type CommandGroup } from './command.js';
import { scrollTree } from './motion.js';

const PAN_CELLS = 5;
const FAR_PAN_CELLS = 50;

export function scrollLens({ tab }: Viewer, lines: number): void {
  tab.lens.scroll = Math.max(0, tab.lens.scroll + lines);
}

/** The pan keys move the lens whenever one is shown; the tree follows the cursor anyway. */
function pan(viewer: Viewer, right: number, down: number): void {
  const { tab } = viewer;
  const isLens = tab.lens.mode !== 'hidden';
  const view = isLens ? tab.lens : tab;
  view.pan = Math.max(0, view.pan + right);
  if (down !== 0) (isLens ? scrollLens : scrollTree)(viewer, down);
}

function panCommands(key: string, name: string, right: number, down: number): Command[] {
  const by =
    (cells: number) =>
    (viewer: Viewer, count = 1) =>
      pan(viewer, right * cells * count, down * cells * count);
  return [
    command(`pan-${name}`, [key], `pan ${name}`, by(PAN_CELLS)),
    command(`pan-${name}-far`, [`alt+${key}`], `pan ${name} by 50`, by(FAR_PAN_CELLS)),
  ];
}

function resetPan({ tab }: Viewer): void {
  const { lens } = tab;
  const isPanned =
    lens.mode === 'hidden' ? tab.pan > 0 || tab.isPannedVertically : lens.pan + lens.scroll > 0;
  if (lens.mode === 'hidden') tab.pan = 0;
  else lens.pan = lens.scroll = 0;
  tab.isPannedVertically = false;
  if (!isPanned) tab.cursor = tab.root;
}

export function setLensMode(viewer: Viewer, mode: LensView['mode']): void {
  const { tab } = viewer;
  tab.lens.mode = mode;
  if (mode === 'hidden') viewer.jobs.cancel(tab, 'lens');
  if (mode === 'hidden' && tab.lens.showing?.run.state === 'cancelled') tab.lens.stop();
}

function toggleLens(mode: LensView['mode']) {
  return (viewer: Viewer) => setLensMode(viewer, viewer.tab.lens.mode === mode ? 'hidden' : mode);
}

function nextLens(viewer: Viewer, count = 1): void {
  const { tab } = viewer;
  const { lenses } = tab.settings;
  const node = tab.subjectOf(tab.cursor);
  tab.lens.chooseNext(lenses, node, count);
  if (tab.lens.mode === 'hidden') viewer.say(`Lens: ${tab.lens.chosen ?? 'none'} (Space shows it)`);
}

function toggleSubject(viewer: Viewer): void {
  const { tab } = viewer;
  tab.subject = tab.subject === 'value' ? 'key' : 'value';
  viewer.say(`Lenses and Enter now take the row's ${tab.subject}`);
}

function toggleWrap(viewer: Viewer): void {
  const { tab } = viewer;
  tab.wrapsLines = !tab.wrapsLines;
  viewer.say(tab.wrapsLines ? 'Long lines wrap' : 'Long lines are cut');
}

export const LENS_COMMANDS: CommandGroup = {
  title: 'Lenses',
  commands: [
    command('lens', ['space'], 'tree view or lens view', toggleLens('full')),
    command('lens-beside', ['\\'], 'lens beside the tree', toggleLens('beside')),
    command('next-lens', ['>'], 'next lens', nextLens),
    command('subject', ['<'], "take the row's key, or its value", toggleSubject),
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
