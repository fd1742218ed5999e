import type { Key, Node } from '#core/tree/node.js';
import type { ReadAhead } from './inspector/read-ahead.js';
import type { Opener, RelationSettings } from './openers/opener.js';

/** What the settings say about reading live values. */
export interface ReadSettings {
  readonly openers: readonly Opener[];
  readonly relations: RelationSettings;
  /** Tells the user of an opener that throws. It is called while drawing, once for each fault. */
  readonly report?: (message: string) => void;
  /** Parses JSON into nodes that keep its numbers as written. `undefined` if it is invalid. */
  readonly parseJson?: (text: string, key: Key) => Node | undefined;
}

export type Traits = Partial<
  Pick<Node, 'isMetadata' | 'computed' | 'note' | 'label' | 'startsClosed'>
>;

/** Makes nodes. It is passed as an argument to avoid circular imports, as nodes make nodes. */
export interface Reader {
  readonly settings: ReadSettings;
  /** The same reader without openers. */
  readonly plain: Reader;
  /** Absent from the readers that outlive a tab, since it holds on to the latest list. */
  readonly ahead?: ReadAhead;
  /** The describers that the user has allowed to run without a proof. */
  readonly trusted: Set<object>;
  node(value: unknown, key: Key, traits?: Traits): Node;
}
