import { openDocument } from '../documents/index.js';
import { currentSettings } from '../session/configuration.js';
import { createTab, readerFor } from '../session/tabs.js';
import type { Tab } from '../state/tab.js';
import type { Invocation } from './flags.js';

export async function fileTab(
  path: string,
  { format, encoding, strict, follow }: Invocation,
  _isForViewer: boolean,
): Promise<Tab> {
  const reader = readerFor(currentSettings);
  const source = await openDocument(path, {
    format: format?.toLowerCase(),
    encoding,
    strict,
    follow,
    valueNode: (value, key) => reader.node(value, key),
  });
  const title = path === '-' ? 'stdin' : path;
  return createTab({ title, settings: currentSettings(), isFollowing: follow }, () => source);
}
