// The header and the status line.
import { clip, escapeText } from '../text/escape.js';
import { groupDigits, plural } from '../text/numbers.js';
import { span, type Line, type Span } from '../text/spans.js';
import { displayPath } from '../tree/path.js';
import type { Tally } from '../tree/search.js';
import { keyLabel } from '../commands/index.js';
import type { Tab } from '../state/tab.js';
import type { Viewer } from '../viewer/viewer.js';

/** A line with a part at each end. */
export interface Bar {
  readonly left: Line;
  readonly right: Line;
}

const LONGEST_SHOWN_PATH = 200;
const shown = (text: string, limit = 30) => escapeText(clip(text, limit));

function tallyText(tally: Tally | undefined): string {
  if (!tally) return '';
  if (tally.isComplete && tally.total === 0) return ' no match';
  const total = `${groupDigits(tally.total)}${tally.isComplete ? '' : '+'}`;
  return tally.ordinal === undefined
    ? ` ${total} found`
    : ` ${groupDigits(tally.ordinal)}/${total}`;
}

function selectionText({ selection }: Tab): string {
  const size = selection.size();
  return `${size === undefined ? 'all' : groupDigits(size)} selected`;
}

export function headerBar(viewer: Viewer): Bar {
  const { tab, count, pendingKeys, message, prompt } = viewer;
  const { search, filter } = tab;
  const states: (Span | false | undefined)[] = [
    prompt && message?.isError && span(shown(message.text, 70), 'error'),
    tab.isFollowing && span('following', 'added'),
    tab.subject === 'key' && span('keys', 'changed'),
    filter &&
      span(`&${shown(filter.text)} ${plural(filter.matches, 'match', 'matches')}`, 'accent'),
    search && span(`/${shown(search.search.pattern.source)}${tallyText(search.tally)}`, 'accent'),
    !tab.selection.isEmpty && span(selectionText(tab), 'selected'),
    count + pendingKeys !== '' && span(count + (pendingKeys && keyLabel(pendingKeys)), 'changed'),
  ];
  const caller = tab.caller ? [span(`  ${shown(tab.caller, 200)}`, 'muted')] : [];
  return {
    left: [span(' scry ', 'accent'), span(shown(tab.title, 200), 'type'), ...caller],
    right: states.flatMap((state) => (state ? [span(' '), state, span(' ')] : [])),
  };
}

export function statusBar({ cursor, origin }: Tab): Bar {
  const { parent, node } = cursor;
  const keys = cursor.keys();
  const path = displayPath(keys.slice(-LONGEST_SHOWN_PATH));
  const more = parent?.node.children?.growing ? '+' : '';
  const position = parent && `${groupDigits(cursor.index + 1)}/${groupDigits(parent.count)}${more}`;
  const facts = [
    ...(origin.assumptions ?? []),
    origin.fault && 'damaged',
    clip(node.type, 40),
    position,
  ];
  return {
    left: [span(` ${path.slice(-2000)}`)],
    right: [span(` ${escapeText(facts.filter(Boolean).join(' · '))} `)],
  };
}
