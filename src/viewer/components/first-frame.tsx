// Loading React's reconciler, Ink and Yoga takes longer than all else in a start. So the first
// frame comes from calling the same components once, and stacking the lines that they give.
import { Box, Text, type BoxProps } from 'ink';
import { isValidElement, type FunctionComponent, type ReactNode } from 'react';
import type { Screen } from '../models/models.js';
import { onlyColours, paintedWidth } from '#core/text/painted.js';
import { paintLine, type Line } from '#core/text/spans.js';
import type { Palette } from '#core/text/theme.js';
import { App } from './app.js';
import { Spans, StyledLine } from './styled.js';

/** The props of all the components that `linesOf` treats specially. */
interface Props extends BoxProps {
  readonly children?: ReactNode;
  readonly spans: Line;
  readonly line: Line;
}

/** The function of a component, memoised or not. A fragment and a context have none. */
function functionOf(type: unknown): FunctionComponent<Props> | undefined {
  const inner = (type as { type?: unknown }).type ?? type;
  return typeof inner === 'function' ? (inner as FunctionComponent<Props>) : undefined;
}

function layOut(lines: string[], { justifyContent, height }: BoxProps, width: number): string[] {
  if (justifyContent === 'space-between') {
    const [left = '', right = ''] = lines;
    return [left + ' '.repeat(Math.max(0, width - paintedWidth(left + right))) + right];
  }
  if (typeof height !== 'number') return lines;
  return Array.from({ length: height }, (_, index) => lines[index] ?? '');
}

function linesOf(node: ReactNode, palette: Palette, width: number): string[] {
  if (Array.isArray(node)) return node.flatMap((each: ReactNode) => linesOf(each, palette, width));
  if (!isValidElement<Props>(node)) return typeof node === 'string' ? [node] : [];
  const { type, props } = node;
  // These two have the only hook, which cannot run without the reconciler.
  if (type === Spans) return [paintLine(props.spans, palette)];
  if (type === StyledLine) return [paintLine(props.line, palette)];
  if (type === Text) return [linesOf(props.children, palette, width).join('')];
  if (type === Box) return layOut(linesOf(props.children, palette, width), props, width);
  const component = functionOf(type);
  return linesOf(component ? (component(props) as ReactNode) : props.children, palette, width);
}

/** The lines that Ink would give, or `undefined` for columns side by side, which need Yoga. */
export function firstFrame(screen: Screen): string[] | undefined {
  const { panes, palette, size } = screen;
  if (panes.length > 1 || panes[0]?.kind === 'help') return undefined;
  const lines = linesOf(<App screen={screen} />, palette, size.columns);
  return lines.map((line) => onlyColours(line).trimEnd());
}
