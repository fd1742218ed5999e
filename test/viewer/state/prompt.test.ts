import { describe, expect, test } from 'vitest';
import { menuGrid, menuHeight } from '#viewer/state/prompt/menu.js';
import { Prompt } from '#viewer/state/prompt/prompt.js';

function promptWith(question = {}, history = []) {
  const changes = [];
  const onChange = (text) => changes.push(text);
  const prompt = new Prompt({ label: '', onChange, ...question }, { entries: () => history });
  const press = (...keys) => keys.map((key) => (prompt.press(key), prompt.editor.text));
  return { prompt, press, changes };
}

const completing = (...candidates) => ({ complete: () => ({ start: 0, candidates }) });

describe('a prompt', () => {
  test.each(['tab', 'right'])('takes its offer at %s, but only while empty', (key) => {
    expect(promptWith({ offer: 'yes' }).press(key, key)).toEqual(['yes', 'yes']);
    expect(promptWith({ offer: 'yes' }).press('left', 'n', key)).toEqual(['', 'n', 'n']);
  });

  test('goes through its history both ways, and keeps what was typed', () => {
    const { press } = promptWith({}, ['new', 'old']);
    expect(press('x', 'up', 'ctrl+p', 'up', 'down', 'ctrl+n', 'down')).toEqual(
      'x new old old new x x'.split(' '),
    );
  });

  test('reports only changes of its text, and says which keys it knows', () => {
    const { prompt, changes } = promptWith();
    expect(['a', 'left', 'f5', 'b'].map((key) => prompt.press(key))).toEqual([
      true,
      true,
      false,
      true,
    ]);
    expect(changes).toEqual(['a', 'ba']);
  });

  test('completes the shared start, then goes round the candidates', () => {
    const question = completing('abc', 'abd', 'abe');
    expect(promptWith(question).press('tab', 'tab', 'tab', 'shift+tab', 'shift+tab')).toEqual(
      'ab abc abd abc abe'.split(' '),
    );
    expect(promptWith(question).press('tab', 'shift+tab')).toEqual(['ab', 'abe']);
  });

  test('replaces the typed text only with a sole candidate or a longer start', () => {
    const sole = promptWith(completing('Name'));
    expect([sole.press('n', 'tab')[1], sole.prompt.menu]).toEqual(['Name', undefined]);
    expect(promptWith(completing('Na', 'Nb')).press('n', 'tab')[1]).toBe('n');
    const none = promptWith(completing());
    expect([none.press('n', 'tab')[1], none.prompt.menu]).toEqual(['n', undefined]);
  });

  test('previews each text once, and blank text never', () => {
    const previewed = [];
    const { prompt, press } = promptWith({ preview: (text) => (previewed.push(text), [text]) });
    expect(prompt.preview).toBeUndefined();
    press('a');
    expect([prompt.preview, prompt.preview, previewed]).toEqual([['a'], ['a'], ['a']]);
    expect(menuHeight(prompt, 80)).toBe(1);
  });
});

describe('the menu', () => {
  const candidates = [...'abcdefghij'];
  const texts = ({ rows }) => rows.map((row) => row.map(({ text }) => text).join(''));

  test('shows the page that holds the chosen candidate', () => {
    const [first, second] = [-1, 9].map((chosen) => menuGrid({ candidates, chosen }, 6));
    expect([texts(first), first.more]).toEqual([['ab', 'cd', 'ef', 'gh'], 2]);
    expect([texts(second), second.more]).toEqual([['ij'], 0]);
    expect(second.rows[0].map(({ isChosen }) => isChosen)).toEqual([false, true]);
  });

  test('takes a line more where some candidates are left out', () => {
    const prompt = { question: {}, menu: { candidates, chosen: -1 } };
    expect([6, 15].map((width) => menuHeight(prompt, width))).toEqual([5, 2]);
  });
});
