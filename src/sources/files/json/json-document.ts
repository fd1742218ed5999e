import type { Key, Node } from '#core/tree/node.js';
import { memoryBytes } from '../input/bytes.js';
import { ContainerNode, valueNode } from './container-node.js';
import { IndexedJson, type DocumentOptions } from './indexed-json.js';
import { Indexer } from './scanner/indexer.js';

/** Indexed JSON as a tree of nodes. */
export class JsonDocument extends IndexedJson {
  /** A document in memory, indexed at once. */
  static of(buffer: Buffer, options: DocumentOptions): JsonDocument {
    const bytes = memoryBytes(buffer);
    const indexer = new Indexer({ bytes, ended: true }, options);
    indexer.catchUp();
    return new JsonDocument(bytes, indexer, options);
  }

  /** The only top-level value, or else all of them as one array. */
  root(key: Key): Node {
    return this.isSequence ? this.sequence(key) : valueNode(this, key, this.firstEntry);
  }

  sequence(key: Key): ContainerNode {
    const { top, position } = this.index;
    return new ContainerNode(this, key, 'array', { valueStart: top, end: position });
  }
}
