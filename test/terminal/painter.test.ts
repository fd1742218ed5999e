import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Painter } from '#terminal/painter.js';
import { write } from '../support/frames.js';
import { createEmulator } from '../support/terminal.js';

const ROWS = 16;

/** A window on numbered lines, between a header and a footer, with a few lines spoilt. */
function frameAt(top, spoilt = []) {
  const body = Array.from({ length: ROWS - 2 }, (_, index) =>
    spoilt.includes(index) ? '' : `line ${top + index}`,
  );
  return ['header', ...body, `footer ${top}`];
}

test('whatever scrolls and changes, the screen ends up as the frame', async () => {
  const step = fc.tuple(fc.integer({ min: -4, max: 4 }), fc.array(fc.nat(ROWS), { maxLength: 4 }));
  await fc.assert(
    fc.asyncProperty(fc.array(step, { maxLength: 8 }), async (steps) => {
      const emulator = createEmulator(20, ROWS);
      const painter = new Painter();
      let top = 100;
      let frame = frameAt(top);
      let output = painter.paint(frame);
      for (const [by, spoilt] of steps) {
        top += by;
        frame = frameAt(top, spoilt);
        output += painter.paint(frame);
      }
      await write(emulator, output);
      const { active } = emulator.buffer;
      expect(frame.map((_, y) => active.getLine(y).translateToString(true))).toEqual(frame);
    }),
  );
});

test.each([1, -1, 3, -3])('a scroll by %i writes only the new lines', (by) => {
  const painter = new Painter();
  painter.paint(frameAt(100));
  expect(painter.paint(frameAt(100 + by)).match(/line/g)).toHaveLength(Math.abs(by));
});
