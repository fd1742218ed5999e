// Filtering, sorting and grouping lists. It loads on first use. Its terms:
//
// list       an array, a Set, a Map, or an object of records (lists.ts)
// record     an item of a list that has named fields; a field is a path inside one
// step       one filter, sort, grouping, limit or choice of columns, as plain data
// stage      the running form of a step: it keeps positions in the list, never copies of records
// member     a position that a stage has kept
// scan       one pass over records, from a file's bytes where possible, on several threads
// work       what a scan does, as plain data; each thread builds a collector from it
// run        records that lie side by side in a file, read in one go
// notation   how a column's strings spell numbers, dates or the like
// figure     a sum, a mean or the like of one field, for each group
export type { Column } from './columns/columns.js';
export { columnsOf, quantityColumns, withEveryColumn } from './columns/table-columns.js';
export { flagsFor, shellWord } from './flags/command-line.js';
export {
  fieldExpression,
  fieldKey,
  fieldName,
  fieldNode,
  fieldText,
  type Criterion,
  type Field,
  subjectOf,
  withShownFields,
} from './fields.js';
export {
  groupFieldNames,
  NAMED_STATISTICS,
  STATISTICS,
  withFigure,
  type Figure,
  type GroupBy,
  type Grouping,
} from './groups/grouping.js';
export { SPANS } from './groups/spans.js';
export { suggestedSpan } from './groups/suggested-span.js';
export { CHOOSABLE_NOTATIONS, labelOf } from './types/notations.js';
export { RowPredicate } from './types/row-predicate.js';
export { parseCriterion, parseGroupBy, splitSuffix } from './parse-field.js';
export { Query } from './query.js';
export { recordSeeker } from './record-seeker.js';
export { cellTest, describeStep, type QueryStep } from './steps.js';
export { stepsOfFlags } from './flags/steps.js';
export { filterFirst, type Remainder } from './expression/eval-filter.js';
export { writeAsCsv, writeAsJsonLines } from './output/formats.js';
export { writeYaml } from '#core/write/yaml.js';
export { EqualityChecker } from './expression/equalities.js';
export { warningsAbout } from './flags/warnings.js';
export { requireList } from './flags/list.js';
export {
  checkPredicate,
  failureWarnings,
  throwIfPredicateFailed,
  isPredicate,
  passes,
  type PredicateStatus,
} from './expression/predicate.js';
export { lacksFields, linesPassedOver } from './log-lines.js';
export { mergeLogs } from './merge/merge-logs.js';
export { withName } from './named-records.js';
export { printQuery } from './output/print-query.js';
export { withoutWaiting } from './pausing.js';
export type { Distribution } from './summary/measures.js';
export { rounded } from './summary/sum.js';
export { shapeOf } from './summary/shape-reader.js';
export { emptyShape, mergeInto, type RecordShape, type Shape } from './summary/shape.js';
export { listStats, type FieldStats, type Stats } from './summary/stats.js';

export declare const bundleName: 'query';
