/**
 * Replaces a method of the program's, and returns a function that restores it. If the program has
 * wrapped the replacement by then, both stay, so the replacement must go on working.
 */
export function patch(owner: object, name: string, replacement: unknown): () => void {
  const own = Object.getOwnPropertyDescriptor(owner, name);
  Reflect.set(owner, name, replacement);
  return () => {
    if (Reflect.get(owner, name) !== replacement) return;
    if (own) Object.defineProperty(owner, name, own);
    else Reflect.deleteProperty(owner, name);
  };
}
