// Ways of starting Node that scry cannot work around, in words for the user.

export const NO_WEBASSEMBLY = 'the viewer needs WebAssembly, which --jitless turns off';

export const hasWebAssembly = () => 'WebAssembly' in globalThis;

interface SystemError extends NodeJS.ErrnoException {
  permission?: string;
  resource?: string;
}

/** `undefined` if the error is not down to how the process was started. */
export function obstacleBehind(error: unknown): string | undefined {
  const { code, syscall, permission, resource } = (error ?? {}) as SystemError;
  if (syscall === 'uv_cwd') return 'the working folder has been deleted';
  if (code !== 'ERR_ACCESS_DENIED') return undefined;
  return `Node's permission model denies ${permission || 'this'}${resource ? ` for ${resource}` : ''}`;
}
