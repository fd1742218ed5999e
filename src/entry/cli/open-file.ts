import { openDocument } from '#sources/files/index.js';
import { currentSettings } from '#viewer/session/configuration.js';
import { createTab, readerFor } from '#viewer/session/tabs.js';
import type { Tab } from '#viewer/state/tab.js';
import { quote } from '#core/text/escape.js';
import type { Invocation } from './flags.js';
import type { Key } from '#core/tree/node.js';
import type { Source } from '#core/tree/source.js';
import { UsageError } from '#core/errors.js';
import { hasQuery } from '#query/flags/query-flags.js';
import { queryEngine } from '#query/engine.js';

const MAX_NAMED_FILES = 3;

/** Names for the tab character, which is hard to type. */
const TAB_NAMES = ['\\t', 'tab'];

function delimiterOf({ delimiter }: Invocation): string | undefined {
  if (delimiter === undefined) return undefined;
  if (TAB_NAMES.includes(delimiter.toLowerCase())) return '\t';
  if (/^[^"\r\n]$/u.test(delimiter)) return delimiter;
  throw new UsageError(
    `--delimiter takes one character other than a quote, or \\t, not ${quote(delimiter)}`,
  );
}

/** Whether to parse log lines into records. Printing and `--eval` keep the lines, for scripts. */
function interpretsLines(flags: Invocation, isForViewer: boolean): boolean {
  return flags.eval === undefined && (isForViewer || hasQuery(flags));
}

function readingOptions(flags: Invocation) {
  const reader = readerFor(currentSettings);
  return {
    format: flags.format?.toLowerCase(),
    encoding: flags.encoding,
    strict: flags.strict,
    follow: flags.follow,
    delimiter: delimiterOf(flags),
    header: flags['no-header'] ? false : flags.header,
    skip: flags.skip === undefined ? undefined : Number(flags.skip),
    valueNode: (value: unknown, key: Key) => reader.node(value, key),
  };
}

const titleOf = (path: string) => (path === '-' ? 'stdin' : path);

function tabOf(title: string, source: Source, { follow }: Invocation): Tab {
  return createTab({ title, settings: currentSettings(), isFollowing: follow }, () => source);
}

export async function fileTab(path: string, flags: Invocation, isForViewer: boolean): Promise<Tab> {
  const options = {
    ...readingOptions(flags),
    interpretsLines: interpretsLines(flags, isForViewer),
  };
  return tabOf(titleOf(path), await openDocument(path, options), flags);
}

/** For `--merge`: the records of all the files as one list. */
export async function mergedTab(paths: readonly string[], flags: Invocation): Promise<Tab> {
  const options = {
    ...readingOptions(flags),
    interpretsLines: true,
    mayBeEmpty: true,
    follow: false,
  };
  const logs = [];
  for (const path of paths) {
    logs.push({ name: titleOf(path), source: await openDocument(path, options) });
  }
  const source = await queryEngine().mergeLogs(logs, { ...options, follow: flags.follow ?? false });
  return tabOf(
    paths.length > MAX_NAMED_FILES
      ? `${paths.length} files`
      : logs.map(({ name }) => name).join(' + '),
    source,
    flags,
  );
}
