import { format } from 'prettier';
import { expect, test } from 'vitest';
import { defaultSettings } from '#config/settings.js';
import { keymapFor } from '#viewer/commands/keymap.js';
import { keyLabel } from '#viewer/state/key-guide.js';

const INTRODUCTION = `# Keys

<!-- Made from the command table by \`npm run docs\`. -->

\`?\` shows these in the viewer, and Ctrl+P [finds one by its words](viewer.md#finding-a-command). A number before a motion repeats it. The targets are the selected rows, or else the cursor's row. The id names a command in the [\`keys\` setting](config.md#keys). [The viewer](viewer.md) explains prompts, search and the marks on the screen.`;

function table({ title, commands }) {
  const rows = commands.map(({ id, keys, description }) => {
    const cells = [keys.map((key) => `\`${keyLabel(key)}\``).join(' '), description, `\`${id}\``];
    return `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  });
  return [`## ${title}`, '', '| keys | action | id |', '| - | - | - |', ...rows].join('\n');
}

test('docs/reference/keys.md is the command table', async () => {
  const text = [INTRODUCTION, ...keymapFor(defaultSettings([])).groups.map(table)].join('\n\n');
  await expect(await format(text, { parser: 'markdown' })).toMatchFileSnapshot(
    '../../docs/reference/keys.md',
  );
});
