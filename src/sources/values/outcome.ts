/** What a call returned or threw. */
export type Outcome<Value = unknown> = { readonly value: Value } | { readonly thrown: unknown };

export function outcomeOf<Value>(call: () => Value): Outcome<Value> {
  try {
    return { value: call() };
  } catch (thrown) {
    return { thrown };
  }
}
