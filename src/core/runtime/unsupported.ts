// Messages for the environments that scry cannot run in.
import { tooLittleAddressSpace } from './address-space.js';

export const NO_WEBASSEMBLY = 'the viewer needs WebAssembly, which --jitless turns off';

export const hasWebAssembly = () => 'WebAssembly' in globalThis;

interface SystemError extends NodeJS.ErrnoException {
  permission?: string;
  resource?: string;
}

/** A message for the user, or `undefined` if the environment did not cause this error. */
export function environmentProblem(error: unknown): string | undefined {
  const { code, syscall, permission, resource, message } = (error ?? {}) as SystemError;
  if (/^WebAssembly\..*Cannot allocate Wasm memory/.test(String(message))) {
    return tooLittleAddressSpace('for WebAssembly');
  }
  if (syscall === 'uv_cwd') return 'the working folder has been deleted';
  if (code !== 'ERR_ACCESS_DENIED') return undefined;
  return `Node's permission model denies ${permission || 'this'}${resource ? ` for ${resource}` : ''}`;
}
