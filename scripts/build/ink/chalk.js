// Replaces chalk. Text reaches Ink with its colours already in it.
function unsupported() {
  throw new Error("scry's drawing path does not support Ink's style props: use <Spans>");
}

export default {
  ansi256: unsupported,
  bgAnsi256: unsupported,
  bgHex: unsupported,
  bgRgb: unsupported,
  bold: unsupported,
  dim: unsupported,
  hex: unsupported,
  inverse: unsupported,
  italic: unsupported,
  rgb: unsupported,
  strikethrough: unsupported,
  underline: unsupported,
};
