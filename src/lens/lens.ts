import type { Progress } from '#core/task.js';
import type { Colors } from '#core/text/theme.js';
import type { Node } from '#core/tree/node.js';
import type { WriteReport } from '#core/write/report.js';

export interface LensContext {
  /** The row's key: a property name, an index, a symbol or a Map key. `undefined` for the root. */
  key: unknown;
  /** The row's JavaScript path, such as `$.users[3].name`. */
  path: string;
  /** The width of the pane, in cells. */
  width: number;
  /** Functions that colour text: `colors.string('a')`, `colors.red('b')`. */
  colors: Colors;
  /** Aborted when the lens is cancelled or its output is no longer wanted. */
  signal: AbortSignal;
  /** The value as the tree reads it: free of side effects, and exact for a file's numbers and keys. */
  node: Node;
  /** @internal Where a built-in lens notes what its text leaves out. */
  report?: WriteReport;
}

/**
 * Text, or lines that are pulled as the user scrolls. During long work an iterable may yield
 * `undefined` or its progress in place of a line, which lets keys through.
 */
export type LensOutput = string | Iterable<string | Progress | undefined>;

/** A way to show a value as text, such as JSON or a table. Built-in lenses are in /lenses. */
export interface Lens {
  name: string;
  /** Whether the lens applies. The lens view skips one that does not. */
  when?(value: unknown, context: Pick<LensContext, 'node'>): boolean;
  render(value: unknown, context: LensContext): LensOutput | PromiseLike<LensOutput>;
  /**
   * Parse nothing of a file in advance: arrays and objects come as lazy read-only views, and a
   * string may be cut after a million characters (`node.textChunks` has all of it). A long
   * result of a query over live values is such a view too.
   */
  lazy?: boolean;
  /** How many of the first lines stay in place while the rest scroll. */
  headerLines?: number;
}
