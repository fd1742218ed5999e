import { readSync } from 'node:fs';
import { projectConfigFile, userConfigFile } from '#config/files.js';
import { isTrusted, rememberTrust } from '#config/trust.js';
import { findTty } from '#terminal/device.js';
import type { Tty } from '#terminal/tty.js';
import { escapeText } from '#core/text/escape.js';
import type { Invocation } from './flags.js';

function ask(tty: Tty, file: string): boolean {
  tty.write(`${escapeText(file)} is code. Run it, now and from now on? [y/N] `);
  const answer = Buffer.alloc(256);
  const length = tty.withStdio(([input]) => readSync(input, answer));
  const isAllowed = /^y/i.test(answer.toString('utf8', 0, length).trim());
  rememberTrust(file, isAllowed);
  return isAllowed;
}

function allowedProjectConfig(mayAsk: boolean): string | undefined {
  const file = projectConfigFile('--config loads it');
  if (file === undefined) return undefined;
  const decision = isTrusted(file);
  if (decision !== undefined) return decision ? file : undefined;
  const tty = mayAsk ? findTty() : undefined;
  if (tty) return ask(tty, file) ? file : undefined;
  process.stderr.write(
    `scry: skipped ${escapeText(file)}, which is not trusted (--config loads it)\n`,
  );
  return undefined;
}

/** The config files for this run, lowest priority first. */
export function chooseConfigFiles(flags: Invocation, mayAsk: boolean): (string | undefined)[] {
  if (flags['no-config']) return [];
  return [userConfigFile(), flags.config ?? allowedProjectConfig(mayAsk)];
}
