export { FORMAT_NAMES } from './formats/formats.js';
export { ENCODING_NAMES } from './input/encodings.js';
export { openDocument } from './open-document.js';
export { parseText } from './parse-text.js';
export { stringDecoder } from './nodes/string-decoder.js';
