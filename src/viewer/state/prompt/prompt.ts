import { commonPrefix, type Completion } from '#core/text/completion.js';
import type { History } from '#config/history.js';
import type { Line } from '#core/text/spans.js';
import { LineEditor } from './line-editor.js';

export const MAX_CHOICE_ROWS = 10;

/** One line of a list that narrows as the user types. */
export interface Choice {
  readonly keys: string;
  readonly description: string;
  readonly remark: string;
  run(): void;
}

export interface Question {
  readonly label: string;
  /** Shown while nothing is typed. */
  readonly hint?: string;
  /** A suggested answer, shown while nothing is typed. Tab or → inserts it. */
  readonly offer?: string;
  /** The kind of prompt whose history it shares. */
  readonly history?: string;
  /** The first key is the whole answer. */
  readonly takesOneKey?: boolean;
  complete?(beforeCursor: string): Completion;
  preview?(text: string): Line | undefined;
  /** The list to choose from, best first. Enter runs the chosen line, or with none, submits. */
  choices?(text: string): readonly Choice[];
  onChange?(text: string): void;
  onSubmit(text: string): void;
  onCancel?(): void;
}

export interface Menu extends Completion {
  /** The candidate that Tab has put in, or -1. */
  chosen: number;
}

const CHOICE_STEPS: Readonly<Record<string, number>> = {
  down: 1,
  'ctrl+n': 1,
  tab: 1,
  up: -1,
  'ctrl+p': -1,
  'shift+tab': -1,
  pagedown: MAX_CHOICE_ROWS,
  pageup: -MAX_CHOICE_ROWS,
};

/** A question being answered on the last line. */
export class Prompt {
  readonly editor = new LineEditor();
  #menu: Menu | undefined;
  #preview: { text: string; line: Line | undefined } | undefined;
  #choices: { text: string; all: readonly Choice[]; index: number } | undefined;
  /** What was being typed, followed by the history. */
  #recall: { entries: string[]; position: number } | undefined;

  constructor(
    readonly question: Question,
    readonly history: History | undefined,
  ) {}

  get menu(): Readonly<Menu> | undefined {
    return this.#menu;
  }

  get preview(): Line | undefined {
    const { text } = this.editor;
    if (this.#preview?.text !== text) {
      this.#preview = { text, line: text.trim() ? this.question.preview?.(text) : undefined };
    }
    return this.#preview.line;
  }

  /** The choices for the present text, and which of them Enter would run. */
  get choices(): { readonly all: readonly Choice[]; readonly index: number } | undefined {
    const { text } = this.editor;
    if (this.question.choices && this.#choices?.text !== text) {
      this.#choices = { text, all: this.question.choices(text), index: 0 };
    }
    return this.#choices;
  }

  paste(text: string): void {
    this.#edit(() => {
      this.#menu = undefined;
      this.editor.paste(text);
    });
  }

  /** Says whether it handled the key. The caller handles Enter and Esc. */
  press(key: string): boolean {
    if (this.choices && key in CHOICE_STEPS) return this.#moveChoice(CHOICE_STEPS[key]!);
    let isKnown = true;
    this.#edit(() => {
      const { offer } = this.question;
      const takesOffer = this.editor.text === '' && (key === 'tab' || key === 'right');
      if (offer && takesOffer) return this.editor.insert(offer);
      if (key === 'tab' || key === 'shift+tab') return this.#complete(key === 'tab' ? 1 : -1);
      this.#menu = undefined;
      if (key === 'up' || key === 'ctrl+p') this.#browse(1);
      else if (key === 'down' || key === 'ctrl+n') this.#browse(-1);
      else isKnown = this.editor.press(key);
    });
    return isKnown;
  }

  #edit(change: () => void): void {
    const before = this.editor.text;
    change();
    if (this.editor.text !== before) this.question.onChange?.(this.editor.text);
  }

  #moveChoice(step: number): true {
    const choices = this.#choices!;
    choices.index = Math.max(0, Math.min(choices.all.length - 1, choices.index + step));
    return true;
  }

  #browse(step: number): void {
    this.#recall ??= { entries: ['', ...(this.history?.entries() ?? [])], position: 0 };
    const recall = this.#recall;
    if (recall.entries[recall.position + step] === undefined) return;
    recall.entries[recall.position] = this.editor.text;
    recall.position += step;
    this.editor.replaceAll(recall.entries[recall.position]!);
  }

  /** The first Tab fills in what all candidates share and lists them; later ones go through them. */
  #complete(step: number): void {
    const { editor } = this;
    const menu = this.#menu;
    if (menu) {
      const { length } = menu.candidates;
      menu.chosen = (Math.max(menu.chosen, step === 1 ? -1 : 0) + step + length) % length;
      editor.replaceFrom(menu.start, menu.candidates[menu.chosen]!);
      return;
    }
    const completion = this.question.complete?.(editor.before);
    if (!completion || completion.candidates.length === 0) return;
    const shared = commonPrefix(completion.candidates);
    const isSole = completion.candidates.length === 1;
    if (isSole || shared.startsWith(editor.before.slice(completion.start))) {
      editor.replaceFrom(completion.start, shared);
    }
    if (!isSole) this.#menu = { ...completion, chosen: -1 };
  }
}
