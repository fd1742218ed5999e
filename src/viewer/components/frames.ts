import type { Screen } from '../models/models.js';
import { loadBundle } from '#core/runtime/package-files.js';
import { firstFrame } from './first-frame.js';
import type * as Ink from './ink-bundle.js';

let hasDrawn = false;
let ink: typeof Ink | undefined;

/** Until Ink has started, the caller draws again at once, so that no key waits for Ink to load. */
export function hasInkStarted(): boolean {
  return ink !== undefined;
}

export function frameOf(screen: Screen): string[] {
  const lines = hasDrawn ? undefined : firstFrame(screen);
  hasDrawn = true;
  return lines ?? (ink ??= loadBundle<typeof Ink>('ink')).renderFrame(screen);
}
