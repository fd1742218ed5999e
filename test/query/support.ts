import { Query } from '#query/query-bundle.js';
import { finish } from '#core/task.js';
import { plainStep } from '#core/tree/path.js';

export const where = (expression) => ({ kind: 'where', expression });
export const sort = (name, descending = false) => ({
  kind: 'sort',
  field: name.split('.'),
  descending,
});
export const groupBy = (field, ...figures) => ({ kind: 'group', by: [{ field }], figures });
export const group = (name, ...figures) => groupBy(name.split('.'), ...figures);
export const figure = (name, statistic) => ({ field: name.split('.'), statistic });
export const type = (name, notation) => ({ kind: 'type', field: name.split('.'), notation });
export const limit = (count) => ({ kind: 'limit', count });

export function run(list, ...steps) {
  const query = steps.reduce((before, step) => before.with(step), Query.over(list));
  finish(query.run());
  return query;
}

export const answer = (list, ...steps) => run(list, ...steps).node.value();

export const keysOf = ({ children }) =>
  Array.from({ length: children.count }, (_, index) => plainStep(children.at(index).key));

export const times = (length, make) => Array.from({ length }, (_, index) => make(index));

/** All that a task yields on the way to its end. It must not wait for anything. */
export const progressOf = (task) => [...task].filter(Boolean);
