// All that the built-in lenses import from the rest of scry.
export type { Lens, LensContext } from './lens.js';
export { queryEngine } from '#query/engine.js';
export { chosenFieldsOf, firstItems, hasNamedRecords, isRecord, isSequence } from '#query/lists.js';
export { extraColumns } from '#core/tree/hidden-rows.js';
export { startAndSpread } from '#query/positions.js';
export type { Distribution, FieldStats, RecordShape, Shape, Stats } from '#query/query-bundle.js';
export { finish, type Progress, type Task } from '#core/task.js';
export {
  clip,
  escapeLines,
  escapeString,
  escapeText,
  head,
  isIdentifier,
  quote,
} from '#core/text/escape.js';
export { highlightSource } from '#core/text/highlight-source.js';
export { groupDigits, plural } from '#core/text/numbers.js';
export { fitLine, lineWidth, span, type Line, type Span } from '#core/text/spans.js';
export type { Colors } from '#core/text/theme.js';
export { graphemes, graphemeWidth, textWidth } from '#core/text/width.js';
export {
  bracketsOf,
  closedSpans,
  isScalar,
  keySeparator,
  keySpans,
  valueSpans,
} from '#core/tree/describe.js';
export type { Key, Node } from '#core/tree/node.js';
export { asData, MAX_COMPUTED_DEPTH, MAX_DEPTH } from '#core/tree/nodes.js';
export { displayPath, plainStep } from '#core/tree/path.js';
export { isIndexName } from '#sources/values/contents/collections.js';
export { indexedLength, MAX_KEY_LISTING_LENGTH } from '#sources/values/contents/contents.js';
export { compiledFunction, functionLocation } from '#sources/values/inspector/function-location.js';
export type { Script } from '#sources/values/inspector/scripts.js';
export {
  originalLocation,
  splitLines,
  type Location,
} from '#sources/values/inspector/source-maps.js';
export { valueNode } from '#sources/values/index.js';
export { unwrapProxies } from '#sources/values/inspector/proxies.js';
export {
  functionName,
  functionSource,
  hasProxyInChain,
  isNative,
  isObject,
  isStackSafeToRead,
  ownClassName,
  ownData,
  ownDescriptor,
  ownKeys,
  prototypeChain,
  prototypeOf,
} from '#sources/values/reflect.js';
export { stackFrames, type StackFrame } from '#sources/values/inspector/stack-frames.js';
export type { Paint } from '#core/write/data.js';
export { writeJson } from '#core/write/json.js';
export { writeYaml } from '#core/write/yaml.js';
export {
  createPacer,
  inChunks,
  PIECE_LENGTH,
  textPieces,
  Trail,
  type Pieces,
} from '#core/write/walking.js';
export { builtIn } from './traits.js';
export { shortPath } from '#core/runtime/paths.js';
