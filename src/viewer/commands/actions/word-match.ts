// Matching typed words against the commands, for Ctrl+P and for `/` in the help.
import { keyLabel, type GuideEntry } from '../../state/key-guide.js';

/** Words that people try and the descriptions lack, by command id. */
const SYNONYMS: Readonly<Record<string, string>> = {
  expand: 'unfold right',
  collapse: 'fold left',
  search: 'find grep regex regexp',
  filter: 'where regex regexp',
  table: 'grid columns',
  sort: 'order',
  group: 'count',
  figure: 'total average median min max aggregate',
  'column-stats': 'statistics summary column',
  first: 'top start',
  last: 'bottom',
  'add-retainers': 'memory leak',
  evaluate: 'expression',
  refresh: 'reload',
  follow: 'watch tail',
  quit: 'exit resume continue',
  diff: 'difference',
  name: 'variable',
  'copy-value': 'clipboard yank',
  save: 'export write file',
  'pan-up': 'scroll',
  'pan-down': 'scroll',
  'pan-left': 'scroll',
  'pan-right': 'scroll',
};

/** How well a typed word matches. A command's id is its name, so it counts for most. */
const SCORES = {
  key: 9,
  name: 8,
  nameWord: 7,
  word: 6,
  nameStart: 5,
  nameWordStart: 4,
  wordStart: 3,
  group: 2,
  part: 1,
};
const KEY_WITH_MODIFIER = /^(?:ctrl|alt|shift)\+/i;
const MIN_PART_LENGTH = 3;

function wordsOf(text: string): string[] {
  return text.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
}

function isKeyOf({ keys }: GuideEntry, typed: string): boolean {
  // Case tells `s` from `S`, but does not matter in `Ctrl+F`.
  const isSame = (label: string) =>
    label === typed || (label.length > 2 && label.toLowerCase() === typed.toLowerCase());
  return keys.some((key) => isSame(keyLabel(key)));
}

function wordScore(entry: GuideEntry, word: string): number {
  const { id = '', description, otherWords = '', group } = entry;
  const synonyms = Object.hasOwn(SYNONYMS, id) ? SYNONYMS[id] : '';
  const nameWords = wordsOf(id);
  const words = wordsOf(`${description} ${otherWords} ${synonyms}`);
  const begins = (each: string) => each.startsWith(word);
  if (id.toLowerCase() === word) return SCORES.name;
  if (nameWords.includes(word)) return SCORES.nameWord;
  if (words.includes(word)) return SCORES.word;
  if (begins(id.toLowerCase())) return SCORES.nameStart;
  if (nameWords.some(begins)) return SCORES.nameWordStart;
  if (words.some(begins)) return SCORES.wordStart;
  if (wordsOf(group).some(begins)) return SCORES.group;
  const isPart = word.length >= MIN_PART_LENGTH && words.some((each) => each.includes(word));
  return isPart ? SCORES.part : 0;
}

/** One score for each word that was typed. */
function scoresOf(entry: GuideEntry, text: string): number[] {
  return text.split(/\s+/).flatMap((typed) => {
    if (isKeyOf(entry, typed)) return SCORES.key;
    // As words, `ctrl+p` would find every command with a word that starts with p.
    if (KEY_WITH_MODIFIER.test(typed)) return 0;
    const words = wordsOf(typed);
    if (words.length > 0) return words.map((word) => wordScore(entry, word));
    return entry.description.includes(typed) ? SCORES.part : 0;
  });
}

/** The entries that have all the words, or else as many as any has. The best come first. */
export function matching<Entry extends GuideEntry>(
  entries: readonly Entry[],
  text: string,
): Entry[] {
  if (text.trim() === '') return [...entries];
  const scored = entries.map((entry) => {
    const scores = scoresOf(entry, text.trim());
    const total = scores.reduce((sum, score) => sum + score, 0);
    return { entry, total, misses: scores.filter((score) => score === 0).length };
  });
  const found = scored.filter(({ total }) => total > 0);
  const fewestMisses = Math.min(...found.map(({ misses }) => misses));
  return found
    .filter(({ misses }) => misses === fewestMisses)
    .sort((a, b) => b.total - a.total)
    .map(({ entry }) => entry);
}
