// This folder holds the React components that draw a `Screen` through Ink. `App` is their root, and
// frames.ts is how the rest of scry calls them.
import { Box } from 'ink';
import type { ReactElement } from 'react';
import type { Screen } from '../models/models.js';
import { Body } from './body.js';
import { Footer } from './footer.js';
import { Header } from './header.js';
import { Menu } from './menu.js';
import { ProgressBar } from './progress-bar.js';
import { StatusLine } from './status-line.js';
import { PaletteContext, StyledLine } from './styled.js';
import { TabBar } from './tab-bar.js';

interface AppProps {
  /** The frame to draw. No component has state or reads input, so that `scry.sync` can draw too. */
  readonly screen: Screen;
}

export function App({ screen }: AppProps): ReactElement {
  const { header, tabs, panes, bodyHeight, code, progress, menu, status, footer } = screen;
  const { columns: width, rows } = screen.size;
  return (
    <PaletteContext value={screen.palette}>
      <Box flexDirection="column" width={width} height={rows}>
        {header && <Header header={header} width={width} />}
        {tabs && <TabBar tabs={tabs} />}
        <Body panes={panes} height={bodyHeight} />
        {code.map((line, index) => (
          <StyledLine key={index} line={line} />
        ))}
        {progress.map((each, index) => (
          <ProgressBar key={index} progress={each} width={width} />
        ))}
        {menu && <Menu menu={menu} width={width} />}
        {status && <StatusLine status={status} width={width} />}
        {footer && <Footer footer={footer} width={width} />}
      </Box>
    </PaletteContext>
  );
}
