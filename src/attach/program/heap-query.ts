// Finding objects by a search of the whole heap, which stops the program while it lasts.
import type { Runtime } from 'node:inspector';
import { getHeapStatistics } from 'node:v8';
import { ownData } from '../../values/reflect.js';
import { bridge, BRIDGE, fetchValues, listen, post } from '../debugger/session.js';

/** V8 collects garbage several times first. Measured on a heap of small objects. */
const STALL_MS_PER_MEGABYTE = 15;
const OBJECT_GROUP = 'scry-query';

export function expectedStallMs(): number {
  return (getHeapStatistics().used_heap_size / 1e6) * STALL_MS_PER_MEGABYTE;
}

/** `stops the program for about 0.2 s` */
export function stallWarning(): string {
  const seconds = Math.max(0.1, expectedStallMs() / 1000);
  return `stops the program for about ${seconds.toFixed(seconds < 10 ? 1 : 0)} s`;
}

/** All live objects that inherit from `prototype`. */
export function objectsInheriting(prototype: object): object[] {
  const stopListening = listen({});
  bridge.prototype = prototype;
  try {
    const lent = post<Runtime.EvaluateReturnType>('Runtime.evaluate', {
      expression: `${BRIDGE}.prototype`,
      objectGroup: OBJECT_GROUP,
    });
    const reply = post<Runtime.QueryObjectsReturnType>('Runtime.queryObjects', {
      prototypeObjectId: lent?.result.objectId,
      objectGroup: OBJECT_GROUP,
    });
    const [objects] = reply ? fetchValues([reply.objects]) : [];
    return Array.from((objects ?? []) as object[]);
  } finally {
    delete bridge.prototype;
    post('Runtime.releaseObjectGroup', { objectGroup: OBJECT_GROUP });
    stopListening();
  }
}

/** The prototypes of subclasses inherit too, and are no instances. */
export function instancesOf(type: unknown): object[] {
  const { prototype } = Object(type) as { prototype?: object };
  if (!prototype) throw new TypeError('instancesOf needs a class');
  const isPrototype = (object: object) =>
    (ownData(object, 'constructor') as { prototype?: object } | undefined)?.prototype === object;
  return objectsInheriting(prototype).filter((object) => !isPrototype(object));
}
