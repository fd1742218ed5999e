// Filtering, sorting and grouping lists of records. It loads on first use.
export { columnsOf, type Column } from './columns.js';
export { flagsFor, shellWord } from './command-line.js';
export {
  fieldExpression,
  fieldName,
  fieldNode,
  fieldText,
  type Criterion,
  type Field,
} from './fields.js';
export { parseCriterion } from './parse-field.js';
export { Query } from './query.js';
export { recordSeeker } from './record-seeker.js';
export { cellTest, describeStep, type QueryStep } from './steps.js';
export { stepsOfFlags, type QueryFlags } from './flag-steps.js';
export { filterFirst, type Remainder } from './expression/eval-filter.js';
export { writeAsCsv, writeAsJsonLines } from './output/formats.js';
export { writeYaml } from '#core/write/yaml.js';
export { requireList } from './flag-list.js';
export {
  checkPredicate,
  explainNoMatch,
  isPredicate,
  passes,
  type Outcome,
} from './expression/predicate.js';
export { withName } from './named-records.js';
export { printQuery } from './output/print-query.js';
export { withoutWaiting } from './pausing.js';
export type { Distribution } from './summary/measures.js';
export { shapeOf } from './summary/shape-reader.js';
export { emptyShape, mergeInto, type RecordShape, type Shape } from './summary/shape.js';
export { listStats, type FieldStats, type Stats } from './summary/stats.js';

export declare const bundleName: 'query';
