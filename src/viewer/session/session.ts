// This folder connects the viewer to a terminal. A process has one viewer, whose tabs stay when the
// user leaves it. A *session* is that viewer and the loop that runs it, from opening to leaving.
import type { Device } from '#terminal/device.js';
import type { Scope } from '#sources/values/expressions/expression.js';
import { Viewer } from '../viewer.js';
import { settingsWith } from './configuration.js';
import { ViewerLoop } from './viewer-loop.js';

export interface Session {
  readonly viewer: Viewer;
  readonly loop: ViewerLoop;
}

let session: Session | undefined;

/** A session that has not started yet. It has a new viewer, unless `earlier` is given. */
export function createSession(device: Device, scope: Scope, earlier?: Viewer): Session {
  const loop: ViewerLoop = new ViewerLoop(device, () => viewer, scope);
  const viewer = earlier ?? new Viewer(loop);
  viewer.useHost(loop);
  viewer.resize(device.size());
  return { viewer, loop };
}

export function runningSession(): Session | undefined {
  return session?.loop.isOver ? undefined : session;
}

export function hasTabs(): boolean {
  return (session?.viewer.tabs.length ?? 0) > 0;
}

/** The running session, or a new one that has not started yet. */
export function joinSession(device: Device, scope: Scope): Session {
  if (session && !session.loop.isOver) return session;
  // The settings may have changed since the last session.
  for (const tab of session?.viewer.tabs ?? []) tab.useSettings(settingsWith(tab.overrides));
  session = createSession(device, scope, session?.viewer);
  return session;
}
