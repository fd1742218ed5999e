import { Text } from 'ink';
import type { ReactElement } from 'react';
import type { TabLabel } from '../models/models.js';
import { span } from '#core/text/spans.js';
import { Spans } from './styled.js';

interface TabBarProps {
  /** The tabs that fit, from left to right. */
  readonly tabs: readonly TabLabel[];
}

export function TabBar({ tabs }: TabBarProps): ReactElement {
  return (
    <Text wrap="truncate">
      {tabs.map(({ index, text, isActive }) => (
        <Spans key={index} spans={[span(text, isActive ? 'cursor' : 'muted')]} />
      ))}
    </Text>
  );
}
