// A bundle of its own, since code that comes from the code cache cannot use `import()`.
export function importNatively(specifier: string): Promise<unknown> {
  return import(specifier);
}

export declare const bundleName: 'native-import';
