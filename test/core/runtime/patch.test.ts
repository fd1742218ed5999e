import { expect, test } from 'vitest';
import { patch } from '#core/runtime/patch.js';

test('a patch is undone, for an own and for an inherited method', () => {
  const owner = Object.assign(Object.create({ inherited: 1 }), { own: 2 });
  const restorers = [patch(owner, 'inherited', 3), patch(owner, 'own', 4)];
  expect({ ...owner }).toEqual({ inherited: 3, own: 4 });
  for (const restore of restorers) restore();
  expect({ ...owner }).toEqual({ own: 2 });
});

test("the program's later patch stays", () => {
  const owner = { write: 'original' };
  const restore = patch(owner, 'write', "scry's");
  owner.write = "the program's";
  restore();
  expect(owner.write).toBe("the program's");
});
