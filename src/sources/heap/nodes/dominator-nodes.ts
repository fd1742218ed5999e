// The dominator tree: under each object, those that would be freed with it.
import { escapeText } from '#core/text/escape.js';
import { span, type Line } from '#core/text/spans.js';
import type { Children, Key, Node } from '#core/tree/node.js';
import { amended, labelKey } from '#core/tree/nodes.js';
import { nameInHolder } from '../objects/path-steps.js';
import { ObjectNode } from './object-node.js';
import { listFrom } from './plain-nodes.js';
import type { HeapView } from './view.js';

function nameSpans({ heap }: HeapView, object: number): Line {
  const { holders } = heap.data;
  const holder = holders[object]! - 1;
  const name = nameInHolder(heap.graph, [(holders[holder] ?? 0) - 1, holder, object]);
  return name ? [span(`${escapeText(name)}  `, 'key')] : [];
}

function dominatorNode(view: HeapView, object: number, key: Key): Node {
  const prefix = () => nameSpans(view, object);
  const node = new ObjectNode(view, object, key, { wholeSize: view.heap.totalSize, prefix });
  return amended(node, {
    children: dominatedBy(view, object),
    // The children here are dominated objects, so the `fields` extension adds the object itself.
    extension(kind) {
      const extend = node.extension(kind);
      if (kind !== 'fields' || !extend) return extend;
      return function* () {
        const contents = new ObjectNode(view, object, labelKey('[[Object]]'), {
          isReference: true,
        });
        return [contents, ...(yield* extend())];
      };
    },
  });
}

export function dominatedBy(view: HeapView, object: number): Children {
  return listFrom(view.heap.dominated(object), (child, key) => dominatorNode(view, child, key));
}
