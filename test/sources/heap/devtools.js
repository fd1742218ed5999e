// Chrome DevTools' own analysis of a snapshot, in the form of `scry --heap --print`.
import { createReadStream } from 'node:fs';
import { parse } from 'heap-snapshot-toolkit';

export function devToolsSnapshot(file) {
  return parse(createReadStream(file, { encoding: 'utf8', highWaterMark: 1 << 20 }));
}

export function devToolsClasses(snapshot) {
  return Object.values(snapshot.aggregatesWithFilter({})).map(({ name, count, self, maxRet }) => ({
    name,
    count,
    shallowSize: self,
    retainedSize: maxRet,
  }));
}
