// The work of an attach that goes through the whole heap, so the user is told its cost first.
import { InputError } from '#core/errors.js';
import { loadBundle } from '#core/runtime/package-files.js';
import type { Task } from '#core/task.js';
import { plural } from '#core/text/numbers.js';
import type { HeapSource } from '#sources/heap/heap-source.js';
import { maxStallMs, SEARCH, stallWarning } from '../memory/costs.js';
import { searchRisk } from '../program/heap-query.js';
import { exploreHeap, unexploredFor } from '../program/heap-variables.js';
import type { Program } from '../program/modules.js';
import type { Request } from '../request.js';
import { evaluatedTab } from './evaluated.js';
import { NAP } from './slices.js';
import type { AgentContext } from './watching.js';
import { withForcedCollections } from '../memory/gc-check.js';

type Warn = (text: string) => void;

const MAX_AUTOMATIC_STALL_MS = 2000;
const READING_BUDGET_MS = 1000;
const BUDGET = `${READING_BUDGET_MS / 1000} s`;
/** Long enough for the inspector's connection to close, and for a warning to be sent. */
const BEFORE_SNAPSHOT_MS = 50;

/** Searches the heap for missing variables if that is quick and safe. The viewer has a row for this. */
export function* findMissingVariables(
  program: Program,
  { eval: expression, yes }: Request,
  warn: Warn,
): Task {
  const { modules, names } = unexploredFor(program, expression);
  if (modules.length === 0) return;
  const subject = `the variables of ${plural(modules.length, 'module')}`;
  if (maxStallMs(SEARCH) > MAX_AUTOMATIC_STALL_MS && !yes) {
    return warn(
      `${subject} are left out, as finding them ${stallWarning(SEARCH)}. To go ahead, use --yes`,
    );
  }
  const risk = searchRisk();
  if (risk) return warn(`${subject} are left out, as ${risk}. To go ahead, use --yes`);
  warn(
    `searching the heap for ${subject}, which ${stallWarning(SEARCH)}, and then takes up to ${BUDGET} of its time in short slices`,
  );
  const isDone = yield* exploreHeap(modules, { names, budgetMs: READING_BUDGET_MS });
  if (!isDone) warn(`the search has stopped after ${BUDGET}, so some variables are left out`);
}

/** `--heap`. Where memory is tight the viewer asks, and a script or an expression is refused. */
export function* showHeap(
  { request, setup, presenter }: AgentContext,
  warn: Warn,
  ended: AbortSignal,
): Task {
  const heap = loadBundle<typeof import('../heap-bundle.js')>('heap');
  const needsResult = !request.hasViewer || request.eval !== undefined;
  const risk = request.yes ? undefined : heap.snapshotRisk();
  if (risk && needsResult) throw new InputError(`${risk}. To go ahead, use --yes`);
  if (!risk) warn(heap.snapshotWarning());
  const startAt = performance.now() + BEFORE_SNAPSHOT_MS;
  while (performance.now() < startAt) yield NAP;

  let source: HeapSource | undefined;
  const take = () => (source = withForcedCollections(() => heap.liveHeapSource(request.folder)));
  const whole = heap.liveHeapTab(setup, risk, take);
  ended.addEventListener('abort', () => source?.close());
  if (!needsResult) yield* presenter.show(whole);
  // Polled, since the program's event loop may not turn.
  while (!source || source.completeness === 'loading') {
    yield NAP;
    source?.poll();
  }
  if (!needsResult) return;
  for (const assumption of source.assumptions) warn(assumption);
  yield* presenter.show(yield* evaluatedTab(whole, request.eval));
}
