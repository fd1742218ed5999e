import { NONE, ObjectType, type Graph } from '../snapshot/graph.js';
import { constantOf, isHole, isString } from './roles.js';
import { textOf } from './strings.js';

export interface HeapScalar {
  /** `notice`: the snapshot lacks the value, and `text` says so. */
  readonly kind:
    'string' | 'number' | 'boolean' | 'null' | 'undefined' | 'symbol' | 'regexp' | 'notice';
  readonly text: string;
  /** For a string. */
  readonly isWhole?: boolean;
}

const unknown = (what: string): HeapScalar => ({ kind: 'notice', text: `unknown ${what}` });

/** `undefined` for an object. A string may be cut after `limit` characters. */
export function scalarOf(graph: Graph, object: number, limit?: number): HeapScalar | undefined {
  if (isString(graph, object)) {
    const { text, isWhole } = textOf(graph, object, limit);
    return text === '' && !isWhole ? unknown('string') : { kind: 'string', text, isWhole };
  }
  switch (graph.type(object)) {
    case ObjectType.number: {
      // It is there only in a snapshot that was taken with numeric values.
      const value = graph.follow(object, 'value');
      return value === NONE ? unknown('number') : { kind: 'number', text: graph.name(value) };
    }
    case ObjectType.bigint:
      return unknown('bigint');
    case ObjectType.symbol: {
      const name = graph.follow(object, 'name');
      return { kind: 'symbol', text: `Symbol(${name === NONE ? '' : textOf(graph, name).text})` };
    }
    case ObjectType.regexp:
      return { kind: 'regexp', text: `/${graph.name(object).replace(/^\/(.*)\/$/s, '$1')}/` };
  }
  const constant = constantOf(graph, object);
  if (constant === 'null' || constant === 'undefined') return { kind: constant, text: constant };
  if (constant) return { kind: 'boolean', text: constant };
  return isHole(graph, object) ? { kind: 'notice', text: 'not set' } : undefined;
}
