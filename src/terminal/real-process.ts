import { runInThisContext } from 'node:vm';

let real: NodeJS.Process | undefined;

/** Jest gives modules a copy of `process`, which gets no signals. */
export function realProcess(): NodeJS.Process {
  return (real ??=
    (runInThisContext('globalThis.process') as NodeJS.Process | undefined) ?? process);
}
