// Anyone can put a file in a shared folder such as /tmp, so code from there must not simply be run.
import { lstatSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { orUndefined } from '#core/errors.js';
import { packageFile } from '#core/runtime/package-files.js';

const ROOT = 0;

/** The users whose code this process runs in any case. */
function trustedUsers(self: number): (number | undefined)[] {
  const sudoer = self === ROOT ? Number(process.env.SUDO_UID) : undefined;
  // In a container, the project and its node_modules often belong to the user outside.
  const installer = orUndefined(() => statSync(packageFile('package.json')).uid);
  return [self, ROOT, sudoer, installer];
}

/**
 * The id of another user who owns this file, the link to it or its folder, if there is one.
 * Node tells no owners on Windows.
 */
export function otherOwnerOf(file: string): number | undefined {
  const self = orUndefined(() => process.geteuid?.() ?? process.getuid?.());
  if (self === undefined) return undefined;
  const trusted = trustedUsers(self);
  const owners = [lstatSync(file), statSync(file), statSync(dirname(file))].map(({ uid }) => uid);
  return owners.find((owner) => !trusted.includes(owner));
}
