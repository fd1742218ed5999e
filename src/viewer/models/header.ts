import { keyLabel } from '../state/key-guide.js';
import type { ListView } from '../state/list-view.js';
import { queryEngine } from '#query/engine.js';
import type { Tab } from '../state/tab.js';
import type { ViewerState } from '../state/viewer-state.js';
import { clip, escapeText } from '#core/text/escape.js';
import { groupDigits, plural } from '#core/text/numbers.js';
import type { Tone } from '#core/text/theme.js';
import type { MatchCount } from '#core/search/search.js';
import type { HeaderModel } from './models.js';

const MAX_TITLE_LENGTH = 200;
const MAX_ERROR_LENGTH = 70;
const MIN_TYPED_ROOM = 30;
const TYPED_SHARE = 0.3;
const STEPS_SHARE = 0.75;

function tallyText(tally: MatchCount | undefined): string {
  if (!tally) return '';
  if (tally.isComplete && tally.total === 0) return ' no match';
  // Counting starts from the top once a match has been found, so there is at least that one.
  const total = tally.isComplete ? groupDigits(tally.total) : `${groupDigits(tally.total || 1)}+`;
  return tally.ordinal === undefined
    ? ` ${total} found`
    : ` ${groupDigits(tally.ordinal)}/${total}`;
}

/** Where there is no room for them all, the latest steps are the ones to show. */
function stepsText({ result, hiddenCount }: ListView, width: number): string {
  const steps = result.query.steps.filter(({ kind }) => kind !== 'columns' && kind !== 'hide');
  const texts = steps.map((step) => clip(queryEngine().describeStep(step), Math.floor(width / 2)));
  if (hiddenCount > 0) texts.push(`hide ${hiddenCount}`);
  const joined = (from: number) => (from > 0 ? '… › ' : '') + texts.slice(from).join(' › ');
  let from = 0;
  while (from < texts.length - 1 && joined(from).length > width * STEPS_SHARE) from++;
  return joined(from);
}

function selectionText({ selection }: Tab): string {
  const size = selection.size();
  return `${size === undefined ? 'all' : groupDigits(size)} selected`;
}

export function headerModel({ tab, typed, message, prompt, size }: ViewerState): HeaderModel {
  const { search, filter, caller } = tab;
  const typedRoom = Math.max(MIN_TYPED_ROOM, Math.floor(size.columns * TYPED_SHARE));
  const badges: { text: string; tone: Tone }[] = [];
  const add = (text: string, tone: Tone) => badges.push({ text: escapeText(text), tone });

  // A prompt has the line on which errors are otherwise shown.
  if (prompt && message?.isError) add(clip(message.text, MAX_ERROR_LENGTH), 'error');
  if (tab.isFollowing) add('following', 'added');
  if (tab.subject === 'key') add('keys', 'changed');
  if (filter) {
    add(`&${clip(filter.text, typedRoom)} ${plural(filter.matches, 'match', 'matches')}`, 'accent');
  }
  if (tab.list?.hasSteps) add(stepsText(tab.list, size.columns), 'accent');
  if (search) {
    add(`/${clip(search.pattern.source, typedRoom)}${tallyText(search.tally)}`, 'accent');
  }
  if (!tab.selection.isEmpty) add(selectionText(tab), 'selected');
  if (typed.digits || typed.prefix) {
    add(typed.digits + (typed.prefix && keyLabel(typed.prefix)), 'changed');
  }
  return {
    title: escapeText(clip(tab.title, MAX_TITLE_LENGTH)),
    caller: caller && escapeText(clip(caller, MAX_TITLE_LENGTH)),
    badges,
  };
}
