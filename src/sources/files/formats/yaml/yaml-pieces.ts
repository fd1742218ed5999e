// js-yaml parses a text in one go, and its events take many times the text's memory. So a large
// document is cut between two entries of a block collection. Each piece after the first gets a
// prelude: a few generated lines that reopen the same collections. Joined, the events of the pieces
// are those of the whole.
import type { DocumentEvent, Event } from 'js-yaml';
import { ParseError } from '../format.js';
import { COLLECTION_STYLE, EVENT_ID } from './js-yaml.js';
import { eventsOf } from './yaml-events.js';

/** A line that seems to start a document, an item or a key. Only parsing up to it confirms that. */
const ENTRY_START = /\n( *)(?:(---\s)|(-\s)|[\w"'@/$][^\n]{0,300}?:\s)/g;
/** How many such lines are compared, to cut at the one that is indented least. */
const MAX_CANDIDATES = 40;

/** How many more lines are dropped at each attempt to parse the text before a syntax error. */
const BACKTRACK_LINES = [1, 1, 1, 1, 1, 2, 4, 8, 16, 64, 256];

export interface Piece {
  readonly events: readonly Event[];
  /** Added to an offset in the events, this gives the offset in the document. */
  readonly shift: number;
  readonly end: number;
  /** Present in the last piece of a damaged document, whose collections are left open. */
  readonly damage?: ParseError;
}

/** An open block collection. */
interface Level {
  readonly column: number;
  readonly isMap: boolean;
}

interface Cut {
  readonly offset: number;
  /** The collection that the line adds to. Absent if it starts a document, or at the end. */
  readonly level?: Level;
}

/** The generated lines before a piece, and how many events they produce. */
interface Prelude {
  readonly text: string;
  readonly eventCount: number;
}

const NO_PRELUDE: Prelude = { text: '', eventCount: 0 };

function findCut(text: string, from: number): Cut {
  let best: Cut = { offset: text.length };
  ENTRY_START.lastIndex = from;
  for (let count = 0; count < MAX_CANDIDATES && best.level?.column !== 0; count++) {
    const match = ENTRY_START.exec(text);
    if (!match) break;
    const [, indent = '', marker, dash] = match;
    const offset = match.index + 1;
    if (marker && indent === '') return { offset };
    if (!marker && indent.length < (best.level?.column ?? Infinity)) {
      best = { offset, level: { column: indent.length, isMap: !dash } };
    }
    ENTRY_START.lastIndex = offset;
  }
  return best;
}

/** What is still open before the closing events at the end: the document, and its collections. */
function openAtEnd(events: readonly Event[]): Event[] {
  const open: Event[] = [];
  const end = events.findLastIndex(({ type }) => type !== EVENT_ID.POP);
  for (let index = 0; index <= end; index++) {
    const event = events[index]!;
    if (event.type === EVENT_ID.POP) open.pop();
    else if (event.type !== EVENT_ID.SCALAR && event.type !== EVENT_ID.ALIAS) open.push(event);
  }
  return open;
}

/** The open collections down to the one that the next line adds to, or none if that is not open. */
function levelsDownTo(target: Level, collections: readonly Event[], piece: string): Level[] {
  const levels: Level[] = [];
  for (const event of collections) {
    if (!('start' in event) || event.style !== COLLECTION_STYLE.BLOCK) break;
    const column = event.start - piece.lastIndexOf('\n', event.start) - 1;
    const isMap = event.type === EVENT_ID.MAPPING;
    levels.push({ column, isMap });
    if (column === target.column && isMap === target.isMap) return levels;
  }
  return [];
}

function preludeFor({ directives }: DocumentEvent, levels: readonly Level[]): Prelude {
  const tags = directives.flatMap((each) =>
    each.kind === 'tag' ? [`%TAG ${each.handle} ${each.prefix}`] : [],
  );
  const openers = levels.map(({ column, isMap }) => ' '.repeat(column) + (isMap ? 'key:' : '-'));
  const keyCount = levels.filter(({ isMap }) => isMap).length;
  // The events are the document, the collections, their keys, and the value at the end.
  const eventCount = 1 + levels.length + keyCount + 1;
  return { text: `${[...tags, '---', ...openers].join('\n')} ""\n`, eventCount };
}

/** The events from `start` up to the syntax error, without the closing events at the end. */
function validEvents(text: string, start: number, prelude: Prelude, damage: ParseError): Event[] {
  let end = damage.offset + 1;
  for (const lineCount of BACKTRACK_LINES) {
    for (let line = 0; line < lineCount && end > start; line++) {
      end = end < 2 ? 0 : text.lastIndexOf('\n', end - 2) + 1;
    }
    if (end <= start) break;
    const events = eventsOf(prelude.text + text.slice(start, end));
    if (events instanceof ParseError) continue;
    // An empty value at the end is where the damaged one would have been.
    const isContent = (event: Event) =>
      event.type !== EVENT_ID.POP && !('valueStart' in event && event.valueStart < 0);
    return events.slice(prelude.eventCount, events.findLastIndex(isContent) + 1);
  }
  return [];
}

/** The events of a text whose lines end in `\n`, for about `length` characters at a time. */
export function* piecesOf(text: string, length: number): Generator<Piece, void> {
  let prelude = NO_PRELUDE;
  let start = 0;
  let minEnd = length;
  while (start < text.length) {
    const { offset: end, level } = findCut(text, minEnd);
    const piece = prelude.text + text.slice(start, end);
    const shift = start - prelude.text.length;
    const events = eventsOf(piece);
    // If the cut turns out to lie inside a value, the piece is tried again at twice its length.
    minEnd = end + (end - start);
    if (events instanceof ParseError) {
      if (events.offset >= piece.length && end < text.length) continue;
      const damage = new ParseError(events.message, events.offset + shift);
      yield { events: validEvents(text, start, prelude, damage), shift, end, damage };
      return;
    }

    const [document, ...collections] = openAtEnd(events) as [DocumentEvent?, ...Event[]];
    const levels = level && !document?.explicitEnd ? levelsDownTo(level, collections, piece) : [];
    if (level && levels.length === 0) continue;
    const openCount = level ? 1 + levels.length : 0;
    yield { events: events.slice(prelude.eventCount, events.length - openCount), shift, end };
    prelude = level ? preludeFor(document!, levels) : NO_PRELUDE;
    start = end;
    minEnd = end + length;
  }
}
