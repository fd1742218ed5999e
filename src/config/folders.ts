import { isAbsolute, join } from 'node:path';
import { homeFolder } from '#core/runtime/paths.js';

function userFolder(variable: string, windowsVariable: string, ...fallback: string[]): string {
  const { env, platform } = process;
  const chosen = env[variable] || (platform === 'win32' ? env[windowsVariable] : undefined);
  // A relative folder would be whichever one scry was started in.
  return join(chosen && isAbsolute(chosen) ? chosen : join(homeFolder(), ...fallback), 'scry');
}

export function configFolder(): string {
  return userFolder('XDG_CONFIG_HOME', 'APPDATA', '.config');
}

export function stateFolder(): string {
  return userFolder('XDG_STATE_HOME', 'LOCALAPPDATA', '.local', 'state');
}

export function cacheFolder(): string {
  return userFolder('XDG_CACHE_HOME', 'LOCALAPPDATA', '.cache');
}
