import { createRequire } from 'node:module';
import { join } from 'node:path';
import { bundleWithReact } from '../../scripts/build/bundles.js';
import { inkSwaps } from '../../scripts/build/ink-swaps.js';
import { folderWith, ROOT } from './terminal.js';

/** `renderFrame` as it is shipped, or with Ink's own compositor and text measuring. */
export async function loadRenderer({ tuned }) {
  const file = join(folderWith(), 'renderer.cjs');
  const plugins = [inkSwaps({ tuned })];
  await bundleWithReact('src/viewer/components/ink-bundle.ts', file, {
    plugins,
    packageRoot: ROOT,
  });
  return createRequire(import.meta.url)(file).renderFrame;
}

export function write(emulator, text) {
  return new Promise((resolve) => emulator.write(text, resolve));
}

/** Each line's characters with their colours and attributes. */
export function cellsOf(emulator) {
  return Array.from({ length: emulator.rows }, (_, y) => {
    const line = emulator.buffer.active.getLine(emulator.buffer.active.baseY + y);
    return Array.from({ length: emulator.cols }, (_, x) => {
      const cell = line.getCell(x);
      const text = cell.getChars().trim();
      if (text === '' && !cell.isInverse()) return ' ';
      return [
        text,
        cell.getFgColor(),
        +!!cell.isBold(),
        +!!cell.isDim(),
        +!!cell.isInverse(),
      ].join();
    }).join('|');
  });
}
