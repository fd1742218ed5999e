import { expect, test } from 'vitest';
import { demoValue } from '#entry/cli/demo.js';
import { Painter } from '#terminal/painter.js';
import { cellsOf, loadRenderer, write } from '../../support/frames.js';
import { createEmulator } from '../../support/terminal.js';
import { view } from '../../support/viewer.js';

async function painted(lines, { columns, rows }) {
  const emulator = createEmulator(columns, rows);
  await write(emulator, new Painter().paint(lines));
  return cellsOf(emulator);
}

test('the tuned drawing path gives the frames of stock Ink, wide characters included', async () => {
  const [tuned, stock] = [
    await loadRenderer({ tuned: true }),
    await loadRenderer({ tuned: false }),
  ];
  const wide = { 日本語: '漢字かな'.repeat(20), '🔮': '😀'.repeat(50), 한글: 'e\u0301'.repeat(90) };
  for (const columns of [31, 80]) {
    const driver = view({ ...wide, ...demoValue() }, { columns, title: '題名' });
    for (const keys of ['', 'j-', '\\', 'jd', '\\z', 't', '/😀', '\r?', 'q\tGe']) {
      const { screen } = driver.press(keys);
      expect(await painted(tuned(screen), screen.size), keys).toEqual(
        await painted(stock(screen), screen.size),
      );
    }
  }
});

test('only the lines that changed are written', async () => {
  const render = await loadRenderer({ tuned: true });
  const painter = new Painter();
  const driver = view([1, 2, 3, 4]).press('j');
  painter.paint(render(driver.screen));
  expect(painter.paint(render(driver.screen))).toBe('');
  const written = painter.paint(render(driver.press('j').screen));
  expect(Array.from(written.matchAll(/\x1b\[(\d+);1H/g), ([, line]) => Number(line))).toEqual([
    3, 4, 23,
  ]);
});

test('a component that fails is thrown, and the next frame is drawn', async () => {
  const render = await loadRenderer({ tuned: true });
  const { screen } = view([1]);
  expect(() => render({ ...screen, status: {} })).toThrow(TypeError);
  expect(render(screen)[2]).toContain('1');
});
