// What an object holds, as its program would see it.

export type SlotKey =
  | { readonly kind: 'property'; readonly name: string }
  | { readonly kind: 'label'; readonly text: string }
  | { readonly kind: 'index' | 'member'; readonly index: number }
  /** `keyObject` is `NONE` if the snapshot lacks the key. */
  | { readonly kind: 'entry'; readonly index: number; readonly keyObject: number };

export interface Slot {
  readonly key: SlotKey;
  /** `NONE` for a value that the snapshot lacks. */
  readonly object: number;
  /** For such a value, what to say in place of `unknown`. */
  readonly remark?: string;
}

export interface Slots {
  readonly length: number;
  /** For a collection: how many items it is sure to have. */
  readonly minItems?: number;
  /** Whether it has room for items that a snapshot would not show. */
  readonly mayHaveMore?: boolean;
  at(index: number): Slot | undefined;
}

export const namedSlot = (name: string, object: number): Slot => ({
  key: { kind: 'property', name },
  object,
});

export const labelledSlot = (text: string, object: number, remark?: string): Slot => ({
  key: { kind: 'label', text },
  object,
  remark,
});

export function joinSlots(first: Slots, second: Slots): Slots {
  return {
    length: first.length + second.length,
    minItems: first.minItems,
    mayHaveMore: first.mayHaveMore,
    at: (index) => (index < first.length ? first.at(index) : second.at(index - first.length)),
  };
}
