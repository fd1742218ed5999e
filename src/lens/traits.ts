import type { Lens } from './lens.js';

/** What the viewer knows of a built-in lens. */
interface LensTraits {
  /** It calls the program's own code, which may never return. */
  readonly runsUserCode?: boolean;
  /** For the file that `p` and `v` open. */
  readonly fileExtension?: string;
  /** It shows a function's source, so `v` opens the real file. */
  readonly showsSource?: boolean;
}

const builtInTraits = new WeakMap<Lens, LensTraits>();

export function builtIn(lens: Lens, traits: LensTraits = {}): Lens {
  builtInTraits.set(lens, traits);
  return lens;
}

export function traitsOf(lens: Lens): LensTraits {
  return builtInTraits.get(lens) ?? { runsUserCode: true };
}
