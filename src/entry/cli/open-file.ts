import { openDocument } from '#sources/files/index.js';
import { currentSettings } from '#viewer/session/configuration.js';
import { createTab, readerFor } from '#viewer/session/tabs.js';
import type { Tab } from '#viewer/state/tab.js';
import { quote } from '#core/text/escape.js';
import type { Invocation } from './flags.js';
import { UsageError } from '#core/errors.js';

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
  const asksForFields = [flags.where, flags.group, flags.agg, flags.sort, flags.columns].some(
    Boolean,
  );
  return flags.eval === undefined && (isForViewer || asksForFields);
}

export async function fileTab(path: string, flags: Invocation, isForViewer: boolean): Promise<Tab> {
  const { format, encoding, strict, follow } = flags;
  const reader = readerFor(currentSettings);
  const source = await openDocument(path, {
    format: format?.toLowerCase(),
    encoding,
    strict,
    follow,
    delimiter: delimiterOf(flags),
    header: flags['no-header'] ? false : flags.header,
    skip: flags.skip === undefined ? undefined : Number(flags.skip),
    interpretsLines: interpretsLines(flags, isForViewer),
    valueNode: (value, key) => reader.node(value, key),
  });
  const title = path === '-' ? 'stdin' : path;
  return createTab({ title, settings: currentSettings(), isFollowing: follow }, () => source);
}
