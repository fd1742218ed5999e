import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { NODES } from '../support/runtimes.js';
import { KEY, PACKAGES, projectWith, runNode, Session } from '../support/terminal.js';
import { Child } from './support.js';

const CART = `import scry from 'scry';
const vat = 0.2;
class Cart {
  owner = 'ada';
  total(discount) {
    let sum = 100 - discount;
    const pick = scry.here();
    return [sum * (1 + vat), pick];
  }
}
function checkout(coupon) {
  return [...new Cart().total(10), coupon];
}
console.log(JSON.stringify(checkout('none')));`;

test('a long list of closure variables starts closed, and leaves room for the source', async () => {
  const names = Array.from({ length: 40 }, (_, index) => `v${index}`);
  const code = `import scry from 'scry';
    const ${names.map((name) => `${name} = {}`).join(', ')};
    function run(own) { scry.here(); return [${names}]; }
    run('mine');`;
  const session = runNode(['main.mjs'], { cwd: projectWith({ 'main.mjs': code }) });
  await session.see(/own: "mine"[^]*▸ closures[^]*→ 3 +function run/);
});

describe.each(NODES)('in Node %s', (_version, node) => {
  test('scry.here() shows the variables, which c can assign in any frame', async () => {
    const session = new Session(node, ['cart.mjs'], { cwd: projectWith({ 'cart.mjs': CART }) });
    const screen = await session.see('owner: "ada"');
    for (const shown of [
      'cart.mjs:7',
      'discount: 10',
      'sum: 90',
      'vat: 0.2',
      'total ← checkout',
      '→  7      const pick',
    ]) {
      expect(screen).toContain(shown);
    }
    await session.press('cdisc\t', 'Evaluate: discount');
    await session.press(' + this.owner', '= "10ada"');
    await session.press(`${KEY.ctrlU}sum = 5\r`, /^\s+sum: 5$/m);
    await session.press(':.stack[1].locals.coupon\r', 'coupon: "none"');
    await session.press('ccoupon = "half"\r', 'coupon: "half"');
    await session.press(':.closures.vat\r', '$.closures.vat');
    await session.leave(KEY.enter, '[6,0.2,"half"]');
    expect((await session.ended()).exitCode).toBe(0);
  });
});

test('Ctrl+C stops an endless loop, and a constant is not assigned', async () => {
  const session = runNode(['cart.mjs'], { cwd: projectWith({ 'cart.mjs': CART }) });
  await session.see('owner: "ada"');
  await session.press('cvat = 1\r', /vat cannot be assigned.*constant/);
  const loop =
    'process.getBuiltinModule("fs").writeSync(1, "\\x1b]0;looping\\x07"); while (true) {}';
  await session.press(`c${loop}\r`, () => session.raw.includes('\x1b]0;looping'));
  await session.press(KEY.ctrlC, 'Stopped');
  await session.leave('q', '[108,null,"none"]');
});

test('the source is that of the TypeScript', async () => {
  const main = `import scry from 'scry';\n\ninterface Point {\n  x: number;\n}\nfunction far(point: Point): void {\n  scry.here();\n}\nfar({ x: 3 });`;
  const loader = join(PACKAGES, 'tsx/dist/loader.mjs');
  const session = runNode(['--import', loader, 'main.ts'], {
    cwd: projectWith({ 'main.ts': main }),
  });
  await session.see(/main\.ts:7[^]*x: 3[^]*far\(point: Point\): void \{\n→ 7 +scry\.here/);
});

test('without a terminal it prints the variables, and the program goes on', async () => {
  const cwd = projectWith({ 'cart.mjs': CART });
  const { stdout, stderr } = await new Child(process.execPath, ['cart.mjs'], { cwd }).ended;
  expect(stdout).toBe('[108,null,"none"]\n');
  expect(stderr).toMatch(/cart\.mjs:7[^]*discount: 10/);
});
