import type { Task } from '../task.js';

/** The user's files, when the screen is in another process (`--attach` or `--listen`). */
export interface UserFiles {
  /** The screen's working folder, from which relative names are resolved. */
  readonly folder: string;
  /** Writes the file atomically, and returns its size. `name` is as the user typed it. */
  save(name: string, pieces: Iterable<string>): Task<number>;
}
