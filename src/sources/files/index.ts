// Reads files and streams as nodes. JSON, logs, CSV and text are indexed in the background and read
// on demand (json/, log/, csv/, records/). Other formats are parsed whole (formats/). Terms:
// - input: a file or stream as UTF-8 with random access (input/). Its head is the first 64 KB.
// - guess: a format detected from the head, not given by a flag or a file name (detection/).
// - damage: a syntax error or truncation at which parsing stops. A fault is its message.
// - assumption: a notice in the status line about something guessed, such as the delimiter.
// - mark: a checkpoint in the index. A segment is the children from one mark to the next.
// - text row: a line of JSON Lines that is not JSON, and is shown as a string.
// - word: an unquoted scalar: a number, `true`, `false` or `null`.
export { FORMAT_NAMES } from './formats/formats.js';
export { ENCODING_NAMES } from './input/encodings.js';
export { openDocument } from './open-document.js';
export { parseText } from './parse-text.js';
export { stringDecoder } from './nodes/string-decoder.js';
