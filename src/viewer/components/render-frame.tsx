import { EventEmitter } from 'node:events';
import { render, type Instance } from 'ink';
import { Component, type ReactNode } from 'react';
import type { Screen } from '../models/models.js';
import { App } from './app.js';

/** Replaces the terminal, so that Ink neither clears the scrollback nor touches stdin. */
class FrameSink extends EventEmitter {
  columns = 0;
  frame = '';

  write(frame: string): boolean {
    this.frame = frame;
    return true;
  }
}

/** React would swallow what a component throws, and leave the screen blank. */
class ErrorBoundary extends Component<{ readonly children: ReactNode }> {
  static failure: { error: unknown } | undefined;

  static getDerivedStateFromError(error: unknown): object {
    ErrorBoundary.failure = { error };
    return {};
  }

  override render(): ReactNode {
    return ErrorBoundary.failure ? null : this.props.children;
  }
}

let mounted: { ink: Instance; sink: FrameSink } | undefined;

/** Draws the screen, synchronously, and gives its lines. */
export function renderFrame(screen: Screen): string[] {
  const sink = mounted?.sink ?? new FrameSink();
  const app = (
    <ErrorBoundary>
      <App screen={screen} />
    </ErrorBoundary>
  );
  sink.columns = screen.size.columns;
  if (mounted) mounted.ink.rerender(app);
  else {
    const stream = sink as unknown as NodeJS.WriteStream & NodeJS.ReadStream;
    // In debug mode Ink writes each frame whole and at once, whatever CI says.
    const options = { debug: true, patchConsole: false, isScreenReaderEnabled: false };
    mounted = {
      sink,
      ink: render(app, { ...options, stdout: stream, stderr: stream, stdin: stream }),
    };
  }
  const { failure } = ErrorBoundary;
  ErrorBoundary.failure = undefined;
  if (failure) throw failure.error;
  const lines = sink.frame.split('\n');
  return Array.from({ length: screen.size.rows }, (_, index) => lines[index] ?? '');
}
