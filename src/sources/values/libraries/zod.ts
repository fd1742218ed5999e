import type { LibraryOpener } from '../openers/library-opener.js';
import { inheritedData, ownData } from '../reflect.js';

const MAX_PREVIEWED_ISSUES = 20;

/** Zod sets these names explicitly, so they survive minification. */
const ZOD_NAMES = new Set<unknown>(['ZodError', '$ZodError']);

interface Issue {
  readonly path: readonly PropertyKey[];
  readonly message: string;
}

const issuesOf = (error: object) => ownData(error, 'issues') as readonly Issue[];

function issueText({ path, message }: Issue): string {
  return path.length > 0 ? `${path.map(String).join('.')}: ${message}` : message;
}

export const ZOD_OPENERS: readonly LibraryOpener<object>[] = [
  // The message of a ZodError is its issues as JSON, over many lines.
  {
    mark: 'issues',
    when: (value) => ZOD_NAMES.has(inheritedData(value, 'name')) && Array.isArray(issuesOf(value)),
    type: () => 'ZodError',
    preview: (error) => issuesOf(error).slice(0, MAX_PREVIEWED_ISSUES).map(issueText).join('; '),
    fields: () => ['issues', 'message', 'stack', 'cause'],
  },
];
