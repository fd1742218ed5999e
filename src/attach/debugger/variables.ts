// The variables of one scope, as V8 copies them into an object.

/** Stands for a variable that is not yet declared, or that the optimiser has dropped. */
export const UNAVAILABLE = Symbol('unavailable');

export type Values = Map<string, unknown>;

/** What Node gives every CommonJS module, and what compilers add. */
const BOILERPLATE =
  /^(?:exports|require|module|__(?:filename|dirname|name|export|create|importDefault|importStar|createBinding|setModuleDefault|awaiter|decorate|metadata|param|defProp|copyProps|hasOwnProp|commonJS|esm|to(?:ESM|CommonJS)|get(?:Own\w+|ProtoOf)|vi(?:te_ssr)?_\w+))$/;

export function isBoilerplate(name: string): boolean {
  return BOILERPLATE.test(name);
}

export function valuesOf(scopeObject: object): Values {
  const values: Values = new Map();
  for (const name of Object.getOwnPropertyNames(scopeObject)) {
    try {
      values.set(name, Reflect.get(scopeObject, name));
    } catch {
      values.set(name, UNAVAILABLE);
    }
  }
  return values;
}
