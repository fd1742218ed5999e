// A config as the first release documented it. It must keep working unchanged.
import { defineConfig } from 'scry';

export default defineConfig({
  lenses: (builtIn) => [
    {
      name: 'Kinds',
      lazy: true,
      headerLines: 1,
      when: (_value, { node }) => node.children !== undefined,
      *render(_value, { node, colors, path }) {
        yield colors.type(`kinds of ${path}`);
        for (let index = 0; index < node.children.count; index++) {
          yield `${index} is ${node.children.at(index).kind}`;
        }
      },
    },
    ...builtIn.filter(({ name }) => name !== 'YAML'),
  ],
  indent: 4,
  keyClip: 100,
  valueClip: 300,
  cursorTracking: 'center',
  mouse: false,
  bell: false,
  theme: { key: 'cyan bold' },
  relations: { empty: false },
  orm: {},
  // `x`, `u` and `#` had no meaning then.
  keys: { down: ['j', 'u'], 'copy-value': 'y c' },
  commands: [
    { key: 'x', description: 'count', run: (targets) => `counted ${targets.length}` },
    { key: '#', description: 'hash', run: () => 'hashed' },
  ],
  openers: [
    {
      when: (value) => value?.currency !== undefined,
      type: () => 'Money',
      preview: ({ cents, currency }) => `${cents / 100} ${currency}`,
    },
  ],
  completions: [{ method: 'getEnv', complete: () => ['HOME'] }],
  plugins: [{ commands: [{ key: 'ctrl+g', description: 'greet', run: () => 'hello' }] }],
});
