// Searching a file's records for a pattern that has no literal text, on all threads.
import type { Task } from '#core/task.js';
import type { Children } from '#core/tree/node.js';
import type { Pattern } from '#core/search/pattern.js';
import { NumberList, type Positions } from './positions.js';
import { scan } from './scan/scan.js';
import { matchWork } from './stages/filter.js';
import { nearestPosition } from '#core/bisect.js';

/** Records are searched a block at a time, so that a search can begin anywhere and go both ways. */
const BLOCK_RECORDS = 65_536;

interface Block {
  readonly matches: NumberList;
  searchedCount: number;
}

type Seek = (from: number, direction: 1 | -1) => Task<number>;

/** Like `Children.seek` for a pattern. It remembers what it has searched. */
export function recordSeeker(children: Children, pattern: Pattern): Seek | undefined {
  if (!children.file) return undefined;
  const job = { label: 'Searching', work: matchWork(pattern, children) };
  const blocks = new Map<number, Block>();

  function* searched(first: number, count: number): Task<Positions> {
    const block = blocks.get(first) ?? { matches: new NumberList(), searchedCount: 0 };
    blocks.set(first, block);
    if (block.searchedCount >= count) return block.matches;
    const members = { count, at: (index: number) => first + index };
    const part = { first, total: children.count };
    yield* scan({ list: { children }, members, part }, block.searchedCount, job, (found, done) => {
      block.matches.append(found.positions);
      block.searchedCount = done;
      return false;
    });
    return block.matches;
  }

  return function* (from, direction) {
    // The last child may be unfinished or the damage, so it is left to the caller to look at.
    const last = children.count - 1;
    const start = direction === 1 ? Math.max(from, 0) : Math.min(from, last);
    if (start < 0 || start > last) return -1;
    if (start === last) return last;
    const firstBlock = start - (start % BLOCK_RECORDS);
    for (let first = firstBlock; first >= 0 && first < last; first += direction * BLOCK_RECORDS) {
      const matches = yield* searched(first, Math.min(BLOCK_RECORDS, last - first));
      const found = nearestPosition(matches, start, direction);
      if (found >= 0) return found;
    }
    return direction === 1 ? last : -1;
  };
}
