// A table finds its columns in a sample. What it saves must have the rare fields too.
import { cached } from '#core/cached.js';
import { InputError } from '#core/errors.js';
import type { Task } from '#core/task.js';
import { groupDigits } from '#core/text/numbers.js';
import { fieldKey, type Field } from '../fields.js';
import { scan } from '../scan/scan.js';
import type { Stage } from '../stages/stage.js';
import { addCounts, emptyCounts, leafFields, MAX_TOP_FIELDS } from './field-counts.js';
import { projectionOf, type Projection } from './projection.js';

/** What has been read of each stage's records, so that it is read only once. */
const progressByStage = new WeakMap<Stage, ReturnType<typeof noProgress>>();

const noProgress = (epoch: number) => ({ epoch, readCount: 0, counts: emptyCounts() });

function* everyField(stage: Stage): Task<Field[]> {
  if (progressByStage.get(stage)?.epoch !== stage.epoch) progressByStage.delete(stage);
  const progress = cached(progressByStage, stage, () => noProgress(stage.epoch));
  const job = { label: 'Finding the columns', work: { kind: 'fields' } } as const;
  yield* scan(stage, progress.readCount, job, (counts, readCount) => {
    addCounts(progress.counts, counts);
    progress.readCount = readCount;
    return false;
  });
  if (progress.counts.inner.size > MAX_TOP_FIELDS) {
    throw new InputError(`the rows have more than ${groupDigits(MAX_TOP_FIELDS)} different fields`);
  }
  return progress.counts.count > 0 ? leafFields(progress.counts).map(({ field }) => field) : [];
}

const startsWith = (field: Field, start: Field) =>
  start.length <= field.length &&
  start.every((step, depth) => String(step) === String(field[depth]));

/** The columns on show, followed by all other fields of the stage's records that are not hidden. */
export function* completeProjection(
  stage: Stage,
  shown: readonly Field[],
  hidden: readonly Field[] = [],
): Task<Projection> {
  const all = yield* everyField(stage);
  // To hide `user` beside `user.name` hides only the cells in which it is no object.
  const hiddenWhole = hidden.filter((field) => !shown.some((each) => startsWith(each, field)));
  const taken = new Set([...shown, ...hidden].map(fieldKey));
  const parents = new Set([...shown, ...hiddenWhole].map(fieldKey));
  const isInParent = (field: Field) =>
    field.some((_step, depth) => parents.has(fieldKey(field.slice(0, depth))));
  const added = all.filter(
    (field) => field.length > 0 && !taken.has(fieldKey(field)) && !isInParent(field),
  );
  const keepsOtherItems = all.some((field) => field.length === 0);
  return projectionOf([...shown, ...added], keepsOtherItems);
}
