import type { Colors, Lens } from '#lens/kit.js';

/** The cells that a line of 16 bytes takes. A narrower pane gets 8. */
const FULL_WIDTH = 78;
const GROUP = 8;

const isPrintable = (byte: number) => byte >= 0x20 && byte < 0x7f;

function hexLine(offset: number, bytes: number[], perLine: number, colors: Colors): string {
  const cells = Array.from({ length: perLine }, (_, index) => {
    const byte = bytes[index];
    const gap = index % GROUP === 0 ? '  ' : ' ';
    if (byte === undefined) return `${gap}  `;
    const tone = isPrintable(byte) ? 'string' : 'number';
    return gap + colors[byte === 0 ? 'muted' : tone](byte.toString(16).padStart(2, '0'));
  });
  const text = bytes.map((byte) => (isPrintable(byte) ? String.fromCharCode(byte) : '.')).join('');
  return `${colors.muted(offset.toString(16).padStart(8, '0'))}${cells.join('')}  |${text}|`;
}

export const hexLens: Lens = {
  name: 'Hex',
  lazy: true,
  when: (_value, { node }) => node.kind === 'bytes',
  *render(_value, { node, width, colors }) {
    const { children } = node;
    const size = node.kind === 'bytes' ? (node.size ?? children?.count ?? 0) : 0;
    const perLine = width >= FULL_WIDTH ? 2 * GROUP : GROUP;
    if (size === 0) yield colors.muted('no bytes');
    for (let offset = 0; offset < size; offset += perLine) {
      const read = (_: unknown, index: number) => Number(children!.at(offset + index).value() ?? 0);
      const bytes = Array.from({ length: Math.min(perLine, size - offset) }, read);
      yield hexLine(offset, bytes, perLine, colors);
    }
  },
};
