// Validates the flags and makes a request of them.
import { resolve } from 'node:path';
import { Script } from 'node:vm';
import { messageOf, UsageError } from '#core/errors.js';
import { quote } from '#core/text/escape.js';
import { hasQuery, queryFlagsIn, type QueryFlags } from '#query/flags/query-flags.js';
import type { Destination } from '#viewer/session/printed-text.js';
import type { Place, Request } from '../request.js';

interface ProgramFlags extends QueryFlags {
  readonly probe?: readonly string[];
  readonly break?: readonly string[];
  readonly when?: string;
  readonly heap?: true;
  readonly yes?: true;
  readonly eval?: string;
  readonly at?: string;
  readonly depth?: string;
  readonly lens?: string;
}

interface Environment {
  readonly hasViewer: boolean;
  readonly configFiles: readonly (string | undefined)[];
  readonly destination: Destination;
}

function placesOf(flag: 'probe' | 'break', flags: ProgramFlags): Place[] {
  return [...new Set(flags[flag])].map((typed) => {
    const [, file, line] = /^(.+):([1-9]\d*)$/.exec(typed) ?? [];
    if (file) return { file, line: Number(line), folder: process.cwd() };
    throw new UsageError(`--${flag} takes FILE:LINE, not ${quote(typed)}`);
  });
}

function checkCondition(when: string): void {
  try {
    // Only a single whole expression compiles in both kinds of bracket. Neither script is run.
    new Script(`(${withoutPrivateNames(when)}\n)`);
    new Script(`[${withoutPrivateNames(when)}\n]`);
  } catch (error) {
    throw new UsageError(`--when: ${messageOf(error)}`);
  }
}

/** A `#name` compiles only inside its class, which the paused frame may be in. */
const withoutPrivateNames = (code: string) => code.replaceAll(/\.#(?=[\w$])/g, '.');

const optionalNumber = (text: string | undefined) =>
  text === undefined ? undefined : Number(text);

/** With a probe, `--limit` counts its passes. */
function queryOf(flags: ProgramFlags): QueryFlags | undefined {
  if (!flags.probe) return hasQuery(flags) ? queryFlagsIn(flags) : undefined;
  if (hasQuery({ ...flags, limit: undefined })) {
    throw new UsageError('--probe takes --when and --eval, and no query');
  }
  return undefined;
}

export function requestOf(flags: ProgramFlags, environment: Environment): Request {
  const probes = placesOf('probe', flags);
  const breaks = placesOf('break', flags);
  const isWatching = probes.length + breaks.length > 0;
  if (flags.when !== undefined && !isWatching) {
    throw new UsageError('--when needs --probe or --break');
  }
  if (flags.when !== undefined) checkCondition(flags.when);
  if (flags.heap && isWatching) throw new UsageError('--heap does not go with --probe or --break');
  if (probes.length > 0 && Number(flags.limit) === 0) {
    throw new UsageError('--limit 0 would print no pass');
  }
  const printsWholePause = !environment.hasViewer && (flags.eval ?? flags.at) === undefined;
  if (printsWholePause && breaks.length > 0 && probes.length === 0 && flags.limit !== undefined) {
    throw new UsageError('--limit counts the passes of --probe, and not the pauses of --break');
  }
  const twice = flags.probe?.find((place) => flags.break?.includes(place));
  if (twice) throw new UsageError(`${twice} cannot have both --probe and --break`);
  return {
    ...environment,
    configFiles: environment.configFiles.flatMap((file) =>
      file === undefined ? [] : resolve(file),
    ),
    folder: process.cwd(),
    probes,
    breaks,
    when: flags.when,
    heap: flags.heap === true,
    yes: flags.yes === true,
    eval: flags.eval,
    at: flags.at,
    depth: optionalNumber(flags.depth),
    lens: flags.lens,
    limit: optionalNumber(flags.limit),
    query: queryOf(flags),
  };
}
