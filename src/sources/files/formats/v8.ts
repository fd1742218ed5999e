import { InputError, messageOf } from '#core/errors.js';
import { library } from '#core/runtime/libraries.js';
import { ROOT_KEY } from '#core/tree/nodes.js';
import type { Parsed, ValueNodeMaker } from './format.js';

function deserialize(bytes: Buffer): unknown {
  try {
    return library('node:v8').deserialize(bytes);
  } catch (error) {
    throw new InputError(`is not a v8.serialize dump that this Node reads: ${messageOf(error)}`);
  }
}

export function parseV8(bytes: Buffer, valueNode: ValueNodeMaker): Parsed {
  return { root: valueNode(deserialize(bytes), ROOT_KEY) };
}
