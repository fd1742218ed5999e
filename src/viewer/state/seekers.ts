import type { Children } from '#core/tree/node.js';
import type { Pattern } from '#core/search/pattern.js';
import { needleSeeker, type Seeker, type SeekerFinder } from '#core/search/walk.js';
import { queryEngine } from '#query/engine.js';

/** Below this, starting workers takes longer than looking at each record. */
const MIN_RECORDS_FOR_WORKERS = 5000;

/** A pattern with no literal text cannot be found by a byte search, so workers test each record. */
export function seekersFor(pattern: Pattern): SeekerFinder {
  if (pattern.needle) return needleSeeker(pattern.needle);
  const seekers = new WeakMap<Children, Seeker | undefined>();
  return (children) => {
    const isLong = children.count >= MIN_RECORDS_FOR_WORKERS || children.growing;
    if (!isLong || !children.file) return undefined;
    if (!seekers.has(children)) {
      seekers.set(children, queryEngine().recordSeeker(children, pattern));
    }
    return seekers.get(children);
  };
}
