import type { Node } from '#core/tree/node.js';
import type { Tab } from './tab.js';

/** How the user left the viewer. */
export type Outcome =
  | { readonly kind: 'quit' | 'interrupted' }
  | {
      readonly kind: 'picked';
      /** With a selection, an array of the targets. */
      readonly node: Node;
      readonly tab: Tab;
      /** Why the pick is not all of the data, if it is not. */
      readonly shortfall?: Shortfall;
    };

/** Why data is incomplete: the file has `damage`, or the pipe is still `open`. */
export type Shortfall = 'damage' | 'open';
