import type { Task } from '../task.js';

/** The files of a user who sits at another process. */
export interface UserFiles {
  /** Where that user's relative names start. */
  readonly folder: string;
  /** Writes the file that the user typed the name of, whole or not at all. Gives its size. */
  save(name: string, pieces: Iterable<string>): Task<number>;
}
