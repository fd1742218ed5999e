// What scry's default keys mean, as far as a screen for another program must know. The table of
// commands lies in a higher layer, so `entry/cli/main.ts` passes in a function that reads it.

/** What a program may have the screen do, but only when a key asks for it. */
export type Service = 'copy' | 'pager' | 'editor' | 'suspend';

/** `prefix` begins a sequence, and `finder` opens the prompt that can run any command. */
export type KeyMeaning = Service | 'prefix' | 'finder' | 'other' | 'unbound';

let lookUp: (sequence: string) => KeyMeaning = () => 'other';

export function useKeyMeanings(meanings: typeof lookUp): void {
  lookUp = meanings;
}

export function meaningOf(sequence: string): KeyMeaning {
  return lookUp(sequence);
}
