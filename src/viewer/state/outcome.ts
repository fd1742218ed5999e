import type { Node } from '#core/tree/node.js';
import type { Tab } from './tab.js';

/** How a visit to the viewer ended. */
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

/** `damage`: the file breaks off there. `open`: it is what a pipe has given so far. */
export type Shortfall = 'damage' | 'open';
