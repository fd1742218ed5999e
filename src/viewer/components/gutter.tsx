import type { ReactElement } from 'react';
import type { ExtensionHint } from '../models/models.js';
import { span, type Span } from '#core/text/spans.js';
import { Spans } from './styled.js';

interface GutterProps {
  /** In cells. The last one is for the mark of the cursor, the selection or a pinned row. */
  readonly width: number;
  readonly isCursor?: boolean;
  readonly isSelected?: boolean;
  readonly isPinned?: boolean;
  /** The keys that would add rows here, one cell each. */
  readonly hints?: readonly ExtensionHint[];
}

function hintSpan({ key, availability }: ExtensionHint): Span {
  if (availability === 'error') return span('!', 'error');
  if (availability === 'slow') return span('?', 'changed');
  return availability === 'some' ? span(key, 'muted') : span(' ');
}

function markSpan({ isCursor, isSelected, isPinned }: GutterProps): Span {
  if (isSelected) return span('●', 'selected');
  if (isCursor) return span('▌', 'accent');
  return isPinned ? span('↑', 'muted') : span(' ');
}

/** The cells at the left edge of a row. */
export function Gutter(props: GutterProps): ReactElement | null {
  const { width, hints = [] } = props;
  if (width === 0) return null;
  const blank = span(' '.repeat(width - hints.length - 1));
  return <Spans spans={[blank, ...hints.map(hintSpan), markSpan(props)]} />;
}
