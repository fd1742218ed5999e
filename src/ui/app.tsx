import { Box } from 'ink';
import type { ReactElement } from 'react';
import { fitLine } from '../text/spans.js';
import type { Screen } from '../screen/index.js';
import { Body } from './body.js';
import { Header } from './header.js';
import { ProgressBar } from './progress-bar.js';
import { StatusLine } from './status-line.js';
import { PaletteContext, StyledLine } from './styled-line.js';

export function App({ screen }: { screen: Screen }): ReactElement {
  const { columns: width, rows } = screen.size;
  return (
    <PaletteContext value={screen.palette}>
      <Box flexDirection="column" width={width} height={rows}>
        {screen.header && <Header bar={screen.header} width={width} />}
        {screen.tabBar && <StyledLine line={fitLine(screen.tabBar, width)} />}
        <Body panes={screen.panes} height={screen.bodyHeight} />
        {screen.progress.map((progress, index) => (
          <ProgressBar key={index} progress={progress} width={width} />
        ))}
        {screen.menu.map((line, index) => (
          <StyledLine key={index} line={fitLine(line, width)} />
        ))}
        {screen.status && <StatusLine bar={screen.status} width={width} />}
        {screen.footer && <StyledLine line={fitLine(screen.footer, width)} />}
      </Box>
    </PaletteContext>
  );
}
