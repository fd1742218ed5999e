// Does the work of Ink's sanitize-ansi.js without tokenizing each line:
// no control character but those of a colour sequence gets through.
export default function sanitizeAnsi(text) {
  return text.replace(/\x1b(?!\[[\d;]*m)|[\x00-\x09\x0b-\x1a\x1c-\x1f\x7f-\x9f]/g, '');
}
