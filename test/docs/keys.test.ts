import { format } from 'prettier';
import { expect, test } from 'vitest';
import { defaultSettings } from '#config/settings.js';
import { keymapFor } from '#viewer/commands/keymap.js';
import { keyLabel } from '#viewer/state/key-guide.js';

const INTRODUCTION = `# Keys

<!-- Made from the command table by \`npm run docs\`. -->

In the viewer, \`?\` shows these keys, and Ctrl+P [finds a command by name](viewer.md#finding-a-command). A number before a movement key repeats it. The **targets** are the selected rows, or else the row under the cursor. Use a command's id to give it [different keys](config.md#keys). [The viewer](viewer.md) explains prompts, search and the marks on the screen.`;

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
