// The library's CommonJS build, and not the module that bundling would take. In that one an object
// spread gives the parser's state a new shape at each call, which halves its speed on Node 20.
import { library } from '#core/runtime/libraries.js';

export const {
  COLLECTION_STYLE,
  EVENT_ID,
  getScalarValue,
  parseEvents,
  SCALAR_STYLE,
  YAMLException,
} = library('js-yaml');
