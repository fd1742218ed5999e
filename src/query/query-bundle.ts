// Filtering, sorting and grouping lists of records. It loads on first use.
export { columnsOf, isQueryable, type Column } from './columns.js';
export { flagsFor, shellWord } from './command-line.js';
export {
  fieldExpression,
  fieldName,
  fieldNode,
  fieldText,
  parseField,
  type Field,
} from './fields.js';
export { Query } from './query.js';
export { recordSeeker } from './record-seeker.js';
export { cellTest, describeStep, type QueryStep } from './steps.js';
export { stepsOfFlags, unknownFields, type QueryFlags } from './flag-steps.js';
