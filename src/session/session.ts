// The process has one viewer, whose tabs last from one visit to the next.
import type { Device } from '../terminal/device.js';
import type { Scope } from '../values/expression.js';
import { Viewer } from '../viewer/viewer.js';
import { settingsWith } from './configuration.js';
import { Visit } from './visit.js';

let session: { viewer: Viewer; visit: Visit } | undefined;

export function hasTabs(): boolean {
  return (session?.viewer.tabs.length ?? 0) > 0;
}

/** The visit in progress, or a new one that is still to be started. */
export function joinSession(device: Device, scope: Scope): { viewer: Viewer; visit: Visit } {
  if (session && !session.visit.isOver) return session;
  // The settings may have changed since the last visit.
  for (const tab of session?.viewer.tabs ?? []) tab.useSettings(settingsWith(tab.overrides));
  const visit: Visit = new Visit(device, () => viewer, scope);
  const viewer = session?.viewer ?? new Viewer(visit);
  viewer.useHost(visit);
  viewer.resize(device.size());
  return (session = { viewer, visit });
}
