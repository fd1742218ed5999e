// Handing a lens's text to the pager or the editor.
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Lens } from '#lens/lens.js';
import { startLens, type LensInput } from '#lens/run.js';
import { traitsOf } from '#lens/traits.js';
import { Targets } from '../../state/targets.js';
import { InputError } from '#core/errors.js';
import type { Task } from '#core/task.js';
import { stripStyles } from '#core/text/styled-text.js';
import { createColors } from '#core/text/theme.js';
import { functionLocation } from '#sources/values/inspector/function-location.js';
import { writeAtomically } from '#core/write/atomic-file.js';
import type { Action, CommandContext } from '../command.js';
import { sayShortfall, untilComplete, withRemarks } from '../until-complete.js';
import { WriteReport } from '#core/write/report.js';

type Program = 'pager' | 'editor';

/** The lines go straight to the file, so there is no limit to their number. */
function* writeLensText(file: string, lens: Lens, input: LensInput, signal: AbortSignal): Task {
  const items = yield* startLens(lens, input, signal);
  function* pieces(): Iterable<string> {
    for (const item of items) yield typeof item === 'string' ? `${stripStyles(item)}\n` : '';
  }
  yield* writeAtomically(file, pieces());
}

function openLensText(
  context: CommandContext,
  program: Program,
  lens: Lens,
  input: LensInput,
): void {
  const { runsUserCode, fileExtension = 'txt' } = traitsOf(lens);
  const folder = mkdtempSync(join(tmpdir(), 'scry-'));
  const file = join(folder, `value.${fileExtension}`);
  const controller = new AbortController();
  const report = new WriteReport();
  function cleanUp(): void {
    controller.abort();
    rmSync(folder, { recursive: true, force: true });
  }
  const options = { label: `${lens.name} lens`, lane: 'export', onCancel: cleanUp } as const;
  function* open(): Task {
    try {
      context.host.open(program, file);
      if (report.remarks.length > 0) context.say(withRemarks(`Opened the ${program}`, report));
    } finally {
      cleanUp();
    }
  }
  function* write(): Task {
    try {
      yield* writeLensText(file, lens, { ...input, report }, controller.signal);
    } catch (error) {
      cleanUp();
      throw error;
    }
    // A job of its own: while a lens runs, keys are watched for Esc, and the program would lose them.
    context.start({ ...options, lane: undefined }, open());
  }
  context.start({ ...options, runsUserCode }, write());
}

function openIn(program: Program): Action {
  return (context) => {
    const { tab, host } = context;
    const targets = Targets.of(tab, tab.cursor);
    function* open(): Task {
      const shortfall = yield* untilComplete(context, targets);
      const node = targets.subjectSnapshot();
      const lens = tab.lens.current(tab.settings.lenses, node);
      const wantsSource = tab.lens.mode === 'hidden' || (lens && traitsOf(lens).showsSource);
      const isSource = program === 'editor' && node.kind === 'function' && wantsSource;
      const location = isSource ? functionLocation(node.value() as () => unknown) : undefined;
      if (location && existsSync(location.file)) {
        return host.open(program, location.file, location.line);
      }
      if (!lens) throw new InputError('No lens applies to this value');

      const colors = createColors(tab.settings.theme, 'none');
      const width = context.layout().lensWidth;
      openLensText(context, program, lens, { node, keys: targets.cursor.keys(), width, colors });
      sayShortfall(context, shortfall);
    }
    context.start({ label: `Opening the ${program}` }, open());
  };
}

export const openPager = openIn('pager');
export const openEditor = openIn('editor');
