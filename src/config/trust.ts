// A config is code, so the command runs a project's config only with the user's consent.
import { realpathSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import { packageFile } from '#core/runtime/package-files.js';
import { appendToLog, readLog } from './state-log.js';

const LOG = 'trusted-folders.v1.jsonl';

interface Decision {
  folder: string;
  trusted: boolean;
}

/**
 * Whether the running scry lies in this folder's own node_modules. A link does not count, since
 * anyone can ship a link to a global scry. Nor does a parent's node_modules, such as the home's.
 */
function isInstalledIn(folder: string): boolean {
  return realpathSync(packageFile('.')).startsWith(join(folder, 'node_modules') + sep);
}

/** `undefined` if the user has not been asked about this config's folder. */
export function isTrusted(configFile: string): boolean | undefined {
  const folder = realpathSync(dirname(configFile));
  if (isInstalledIn(folder)) return true;
  const decisions = readLog(LOG) as (Partial<Decision> | null)[];
  return decisions.findLast((decision) => decision?.folder === folder)?.trusted;
}

export function rememberTrust(configFile: string, trusted: boolean): void {
  const decision: Decision = { folder: realpathSync(dirname(configFile)), trusted };
  appendToLog(LOG, decision);
}
