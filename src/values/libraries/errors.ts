// Errors whose message alone reads badly.
import type { LibraryOpener } from '../library-opener.js';
import { inheritedData, isObject, ownData } from '../reflect.js';

const MAX_PREVIEWED_ISSUES = 20;

/** Zod sets these itself, so they outlast a bundler. */
const ZOD_NAMES = new Set<unknown>(['ZodError', '$ZodError']);
const AXIOS_PLUMBING = new Set(['name', 'isAxiosError', 'request']);

interface Issue {
  readonly path: readonly PropertyKey[];
  readonly message: string;
}

const issuesOf = (error: object) => ownData(error, 'issues') as readonly Issue[];

function issueText({ path, message }: Issue): string {
  return path.length > 0 ? `${path.map(String).join('.')}: ${message}` : message;
}

/** `GET https://example.com/a`, which the message of an axios error leaves out. */
function axiosRequestText(error: object): string {
  const config = ownData(error, 'config');
  const [method, url] = isObject(config) ? [ownData(config, 'method'), ownData(config, 'url')] : [];
  if (typeof method !== 'string' || typeof url !== 'string') return '';
  return ` (${method.toUpperCase()} ${url})`;
}

export const ERROR_OPENERS: readonly LibraryOpener<object>[] = [
  // The message of a ZodError is its issues as JSON, over many lines.
  {
    mark: 'issues',
    when: (value) => ZOD_NAMES.has(inheritedData(value, 'name')) && Array.isArray(issuesOf(value)),
    type: () => 'ZodError',
    preview: (error) => issuesOf(error).slice(0, MAX_PREVIEWED_ISSUES).map(issueText).join('; '),
    fields: () => ['issues', 'message', 'stack', 'cause'],
  },
  {
    mark: 'isAxiosError',
    when: (value) =>
      inheritedData(value, 'isAxiosError') === true &&
      typeof ownData(value, 'message') === 'string',
    preview: (error) => (ownData(error, 'message') as string) + axiosRequestText(error),
    fields: () => ['message', 'code', 'status', 'response', 'config', 'stack', 'cause'],
    isPlumbing: (name) => AXIOS_PLUMBING.has(name),
  },
];
