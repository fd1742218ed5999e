// Replaces Ink's wrap-text.js and its unbounded cache. Lines reach Ink already cut to fit.
export default function wrapText(text) {
  return text;
}
