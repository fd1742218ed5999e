// What `(` adds: the items of an iterable, or the syntax tree of a function.
import { wait, type Task } from '#core/task.js';
import type { Node } from '#core/tree/node.js';
import { labelKey } from '#core/tree/nodes.js';
import { PAGE_SIZE, pagedNode, type PageLoader } from './paging.js';
import type { Owner } from './properties.js';
import type { Reader } from '../reader.js';
import { findDescriptor, functionSource, isNative } from '../reflect.js';
import { parseFunction } from '../expressions/syntax.js';

/** An async page ends early if the next item takes longer than this. */
const IDLE_TIMEOUT_MS = 300;

function syncPages(iterable: Iterable<unknown>): PageLoader {
  let iterator: Iterator<unknown> | undefined;
  return function* (items) {
    iterator ??= iterable[Symbol.iterator]();
    for (let done = 0; done < PAGE_SIZE; done++) {
      const next = iterator.next();
      if (next.done) return false;
      items.push(next.value);
      yield { label: 'Iterating', done, total: PAGE_SIZE };
    }
    return true;
  };
}

/** Resolves to `undefined` if the promise takes longer than `timeoutMs`. */
export function withTimeout<Result>(
  answer: Promise<Result>,
  timeoutMs: number,
): Promise<Result | undefined> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(resolve, timeoutMs, undefined);
    void answer.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

function asyncPages(iterable: AsyncIterable<unknown>): PageLoader {
  let iterator: AsyncIterator<unknown> | undefined;
  // A request outlives a page that ends early or is cancelled, so that no item is lost.
  let request: Promise<IteratorResult<unknown>> | undefined;
  return function* (items) {
    for (let done = 0; done < PAGE_SIZE; done++) {
      const next = yield* wait(() => {
        iterator ??= iterable[Symbol.asyncIterator]();
        request ??= Promise.resolve(iterator.next());
        return done === 0 ? request : withTimeout(request, IDLE_TIMEOUT_MS);
      });
      if (!next) return true;
      request = undefined;
      if (next.done) return false;
      items.push(next.value);
      yield { label: 'Iterating', done, total: PAGE_SIZE };
    }
    return true;
  };
}

function pagesOf({ target, receiver }: Owner): PageLoader | undefined {
  if (findDescriptor(target, Symbol.iterator)) return syncPages(receiver as Iterable<unknown>);
  if (!findDescriptor(target, Symbol.asyncIterator)) return undefined;
  return asyncPages(receiver as AsyncIterable<unknown>);
}

export function iteration(reader: Reader, owner: Owner): (() => Task<Node[]>) | undefined {
  const pages = pagesOf(owner);
  if (pages) {
    return function* () {
      return [yield* pagedNode(reader, labelKey('items'), pages)];
    };
  }
  const { target } = owner;
  if (typeof target !== 'function' || isNative(target)) return undefined;
  return function* () {
    const tree = parseFunction(functionSource(target));
    if (!tree) throw new SyntaxError('its source does not parse as a function');
    return [reader.node(tree, labelKey('syntax tree'))];
  };
}
