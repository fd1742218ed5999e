// Reads Node's private state. If a version of Node lacks that state, the result is empty.
import Module from 'node:module';
import { clearTimeout } from 'node:timers';
import { isObject } from '#sources/values/reflect.js';
import { pathOf } from '#sources/values/inspector/source-maps.js';
import { captured } from '../debugger/closures.js';

type InternalRequire = (name: string) => unknown;

interface ModuleJob {
  readonly module?: { getStatus(): number; getNamespace(): object };
}

interface EsmLoader {
  readonly loadCache: Map<string, Record<string, ModuleJob | undefined>>;
}

/** From this status on, a module has a namespace. */
const EVALUATING = 3;

/** Node's internal `require`, from a closure. Tools replace some of these, so each is tried. */
function internalRequire(): InternalRequire | undefined {
  for (const name of ['_load', '_initPaths', '_preloadModules', 'syncBuiltinESMExports']) {
    const fn: unknown = Reflect.get(Module, name);
    const found = isObject(fn) ? captured(fn, 'require') : undefined;
    if (typeof found === 'function' && !('cache' in found)) return found as InternalRequire;
  }
  return undefined;
}

function esmLoader(): EsmLoader | undefined {
  const load = internalRequire();
  const current = load?.('internal/modules/esm/loader') as
    { getOrInitializeCascadedLoader?(): EsmLoader } | undefined;
  if (current?.getOrInitializeCascadedLoader) return current.getOrInitializeCascadedLoader();
  return (load?.('internal/process/esm_loader') as { esmLoader?: EsmLoader } | undefined)
    ?.esmLoader;
}

/** The namespaces of the loaded ES modules, by file. */
export function namespaces(): Map<string, object> {
  const found = new Map<string, object>();
  try {
    for (const [url, jobs] of esmLoader()?.loadCache ?? []) {
      const wrap = Object.values(jobs)[0]?.module;
      if (wrap && wrap.getStatus() >= EVALUATING) found.set(pathOf(url), wrap.getNamespace());
    }
  } catch {
    // Without namespaces, modules still show their variables, including exported ones.
  }
  return found;
}

export interface Timer {
  readonly _idleTimeout: number;
  readonly _idlePrev: Timer;
  readonly _onTimeout: unknown;
  readonly _repeat: number | null;
  hasRef(): boolean;
}

/** The pending timeouts and intervals. Node keeps a ring of them for each duration. */
export function pendingTimers(): Timer[] {
  const rings = captured(clearTimeout, 'timerListMap') as Record<string, Timer> | undefined;
  const timers: Timer[] = [];
  for (const ring of Object.values(rings ?? {})) {
    for (let timer = ring._idlePrev; timer && timer !== ring; timer = timer._idlePrev) {
      timers.push(timer);
    }
  }
  return timers;
}

/** Servers, sockets, child processes and the like that keep the program running. */
export function activeHandles(): object[] {
  const handles = (process as { _getActiveHandles?(): object[] })._getActiveHandles?.();
  return handles ?? [];
}
