import type { Viewer } from '../viewer/viewer.js';

export interface Command {
  /** The name by which the `keys` setting rebinds it. */
  readonly id: string;
  /** Each is one key, or several in a row separated by spaces. */
  readonly keys: readonly string[];
  readonly description: string;
  /** `count` is the number typed before the key, if any. */
  run(viewer: Viewer, count: number | undefined): void;
}

export interface CommandGroup {
  readonly title: string;
  readonly commands: readonly Command[];
}

export function command(
  id: string,
  keys: string[],
  description: string,
  run: Command['run'],
): Command {
  return { id, keys, description, run };
}
