// The variables of one scope, as V8 copies them into an object.
import { types } from 'node:util';
import { isObject, prototypeOf, ownData, ownDescriptor } from '#sources/values/reflect.js';

/** Stands for a variable that is not yet declared, or that the optimiser has dropped. */
export const UNAVAILABLE = Symbol('unavailable');

export type Values = Map<string, unknown>;

/** What Node gives every CommonJS module, and what compilers add. */
const BOILERPLATE =
  /^(?:exports|require|module|__(?:filename|dirname|name|export|create|importDefault|importStar|createBinding|setModuleDefault|awaiter|decorate|metadata|param|defProp|copyProps|hasOwnProp|commonJS|esm|to(?:ESM|CommonJS)|get(?:Own\w+|ProtoOf)|vi(?:te_ssr)?_\w+|(?:TURBOPACK|turbopack|webpack|unused_webpack)_.*)|.*__WEBPACK_\w+)$/;

export function isBoilerplate(name: string): boolean {
  return BOILERPLATE.test(name);
}

/** Whether `this` is worth showing. At the top level and in a plain call it is empty or global. */
export function isReceiver(self: unknown): boolean {
  if (self === undefined || self === null || self === globalThis) return false;
  const isPlain = isObject(self) && prototypeOf(self) === Object.prototype;
  return !isPlain || Reflect.ownKeys(self).length > 0;
}

export function readVariable(read: () => unknown): unknown {
  try {
    return read();
  } catch {
    return UNAVAILABLE;
  }
}

export function valuesOf(scopeObject: object): Values {
  const names = Object.getOwnPropertyNames(scopeObject);
  return new Map(names.map((name) => [name, readVariable(() => Reflect.get(scopeObject, name))]));
}

/** For CommonJS, tsc compiles an exported variable to a member of `exports`. */
export function exportedVariables(exports: unknown): [string, unknown][] {
  const isCompiled =
    isObject(exports) &&
    !types.isProxy(exports) &&
    !types.isModuleNamespaceObject(exports) &&
    ownData(exports, '__esModule') === true;
  const names = isCompiled ? Object.keys(exports).filter((name) => name !== 'default') : [];
  return names.flatMap((name) => {
    const descriptor = ownDescriptor(exports as object, name)!;
    return 'value' in descriptor ? [[name, descriptor.value]] : [];
  });
}
