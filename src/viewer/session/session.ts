// The process has one viewer, whose tabs last from one visit to the next.
import type { Device } from '#terminal/device.js';
import type { Scope } from '#sources/values/expressions/expression.js';
import { Viewer } from '../viewer.js';
import { settingsWith } from './configuration.js';
import { Visit } from './visit.js';

export interface Session {
  readonly viewer: Viewer;
  readonly visit: Visit;
}

let session: Session | undefined;

/** A visit that is still to be started, in a viewer of its own unless one is given. */
export function createSession(device: Device, scope: Scope, earlier?: Viewer): Session {
  const visit: Visit = new Visit(device, () => viewer, scope);
  const viewer = earlier ?? new Viewer(visit);
  viewer.useHost(visit);
  viewer.resize(device.size());
  return { viewer, visit };
}

/** The session whose visit is in progress. */
export function runningSession(): Session | undefined {
  return session?.visit.isOver ? undefined : session;
}

export function hasTabs(): boolean {
  return (session?.viewer.tabs.length ?? 0) > 0;
}

/** The visit in progress, or a new one that is still to be started. */
export function joinSession(device: Device, scope: Scope): Session {
  if (session && !session.visit.isOver) return session;
  // The settings may have changed since the last visit.
  for (const tab of session?.viewer.tabs ?? []) tab.useSettings(settingsWith(tab.overrides));
  session = createSession(device, scope, session?.viewer);
  return session;
}
