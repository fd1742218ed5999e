// All that the built-in lenses import from the rest of scry.
export type { Lens, LensContext } from './lens.js';
export { queryEngine } from '../query/engine.js';
export { bisect, samplePositions } from '../query/positions.js';
export type { Distribution, FieldStats, RecordShape, Shape, Stats } from '../query/query-bundle.js';
export { finish, type Progress, type Task } from '../support/task.js';
export {
  clip,
  escapeLines,
  escapeString,
  escapeText,
  head,
  isIdentifier,
  quote,
} from '../text/escape.js';
export { highlightSource } from '../text/highlight-source.js';
export { groupDigits, plural } from '../text/numbers.js';
export { fitLine, lineWidth, span, type Line, type Span } from '../text/spans.js';
export type { Colors } from '../text/theme.js';
export { graphemes, graphemeWidth, textWidth } from '../text/width.js';
export {
  bracketsOf,
  closedSpans,
  isScalar,
  keySeparator,
  keySpans,
  valueSpans,
} from '../tree/describe.js';
export type { Key, Node } from '../tree/node.js';
export { MAX_COMPUTED_DEPTH, MAX_DEPTH } from '../tree/nodes.js';
export { displayPath, plainStep } from '../tree/path.js';
export { isIndexName } from '../values/collections.js';
export { indexedLength, MAX_KEY_LISTING_LENGTH } from '../values/contents.js';
export {
  compiledFunction,
  functionLocation,
  originalLocation,
  splitLines,
  type Location,
  type Script,
} from '../values/function-location.js';
export { valueNode } from '../values/index.js';
export { unwrapProxies } from '../values/proxies.js';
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
} from '../values/reflect.js';
export { stackFrames, type StackFrame } from '../values/stack-frames.js';
export type { Paint } from '../write/data.js';
export { writeJson, writeYaml } from '../write/index.js';
export {
  createPacer,
  inChunks,
  PIECE_LENGTH,
  textPieces,
  Trail,
  type Pieces,
} from '../write/walking.js';
export { builtIn } from './traits.js';
export { shortPath } from '../support/surroundings.js';
