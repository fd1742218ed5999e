import { generate } from './documents/generate.js';
import { compared, firstScreen, medians, ms, Program } from './program.js';

export const SCRY = 'bin/scry.cjs';
const FX = 'test/packages/node_modules/fx/index.js';

async function wholeRun(args) {
  const program = new Program(args);
  return (await program.exited) - program.startedAt;
}

export async function benchStart() {
  const [small, large] = [generate('records', 1e4), generate('records', 1e9)];
  const time = await medians(21, {
    node: () => wholeRun(['-e', '0']),
    register: () => wholeRun(['-r', './dist/register.cjs', '-e', '0']),
    small: () => firstScreen([SCRY, small], 'email'),
    large: () => firstScreen([SCRY, large], 'email'),
    fx: () => firstScreen([FX, small], '{', ''),
  });
  return [
    compared('first screen, 10 KB', time.small, '`node -e 0`', time.node),
    compared('first screen, 10 KB', time.small, 'fx@20', time.fx),
    compared('first screen, 1 GB', time.large, '10 KB', time.small),
    [
      '`-r scry/register` adds',
      ms(time.register - time.node),
      `\`node -e 0\` ${ms(time.node)}`,
      '',
    ],
  ];
}
