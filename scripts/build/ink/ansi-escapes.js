// Replaces ansi-escapes. scry paints the frames itself, so Ink never moves the cursor or erases.
const empty = () => '';

export default {
  clearTerminal: '',
  cursorDown: empty,
  cursorNextLine: '',
  cursorTo: empty,
  cursorUp: empty,
  eraseEndLine: '',
  eraseLines: empty,
};
