// The commands that matter most where the user is. The help and Ctrl+P start with them.
import type { Tab } from './tab.js';

interface Basics {
  readonly title: string;
  /** By command id: what it does here, or `''` for its usual description. Twelve fit at 80x24. */
  readonly commands: Readonly<Record<string, string>>;
}

const TREE: Basics = {
  title: 'Basics of the tree',
  commands: {
    down: '',
    up: '',
    expand: '',
    collapse: '',
    search: '',
    filter: '',
    table: '',
    lens: '',
    evaluate: '',
    pick: '',
    quit: '',
    'find-command': '',
  },
};

const TABLE: Basics = {
  title: 'Basics of a table',
  commands: {
    expand: 'next column; on a group, its records',
    collapse: 'previous column',
    sort: 'sort by this column: up, down, off',
    filter: "keep this cell's value, or $.age > 30",
    group: 'group by this column',
    figure: 'give groups a sum, mean or p95 of it',
    'column-stats': 'Stats of this column',
    'hide-column': '',
    undo: '',
    save: 'save the table as CSV, JSON, JSONL or YAML',
    table: 'back to the tree',
    'find-command': '',
  },
};

const LENS: Basics = {
  title: 'Basics of a lens',
  commands: {
    'next-lens': '',
    'find-command': 'choose a lens by name, or find a command',
    'pan-down': 'scroll down',
    'pan-up': 'scroll up',
    'pan-right': 'scroll right',
    'pan-left': 'scroll left',
    down: 'show the next row',
    search: "search the lens's text",
    'lens-beside': '',
    pager: '',
    subject: '',
    back: 'back to the tree',
  },
};

const HEAP: Basics = {
  title: 'Basics of a heap snapshot',
  commands: {
    down: '',
    up: '',
    expand: 'open a class or an object',
    collapse: '',
    'add-retainers': 'what keeps this alive',
    'add-fields': 'add its id, sizes and internal slots',
    search: 'find classes, properties and strings',
    table: 'classes or instances as a table',
    sort: 'sort them by this field',
    'new-tab': '',
    quit: '',
    'find-command': '',
  },
};

const PAUSE: Basics = {
  title: 'Basics of a pause',
  commands: {
    'step-over': '',
    'step-into': '',
    'step-out': '',
    'run-to-line': '',
    quit: 'let the program go on',
    evaluate: 'evaluate or assign, with its variables',
    down: '',
    up: '',
    expand: '',
    collapse: '',
    search: '',
    'find-command': '',
  },
};

export function basicsOf(tab: Tab): Basics {
  if (tab.lens.mode !== 'hidden') return LENS;
  if (tab.isTable) return TABLE;
  if (tab.source.stop?.canStep) return PAUSE;
  // Only a heap snapshot has a search of its own.
  return tab.origin.search ? HEAP : TREE;
}
