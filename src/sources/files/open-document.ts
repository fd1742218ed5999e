import { errorCode, InputError } from '#core/errors.js';
import { escapeText } from '#core/text/escape.js';
import type { Source } from '#core/tree/source.js';
import type { CsvOptions } from './csv/find-layout.js';
import { DocumentSource } from './document-source.js';
import type { ValueNodeMaker } from './formats/format.js';
import { formatNamed, formatOfPath } from './formats/formats.js';
import { isStandardInput, openInput } from './input/open-input.js';
import { systemCause } from './input/system-errors.js';

const URL_START = /^https?:\/\//i;

interface OpenOptions extends CsvOptions {
  /** One of `FORMAT_NAMES`, in place of detection. */
  readonly format?: string;
  /** One of `ENCODING_NAMES`, in place of detection. */
  readonly encoding?: string;
  /** Accept only what RFC 8259 does. */
  readonly strict?: boolean;
  readonly follow?: boolean;
  /** Whether an empty file opens as an empty list, as it does with `follow`. */
  readonly mayBeEmpty?: boolean;
  /** See `ParseOptions`. */
  readonly interpretsLines?: boolean;
  /** Makes the nodes for a `v8.serialize` dump, which holds live values. */
  readonly valueNode: ValueNodeMaker;
}

/**
 * Opens a file, or standard input for `-`. Resolves as soon as there is something to show,
 * and rejects with an `InputError` if there is nothing.
 */
export async function openDocument(path: string, options: OpenOptions): Promise<Source> {
  const { format, strict = false, follow = false, interpretsLines = false, valueNode } = options;
  try {
    const chosen = format === undefined ? undefined : formatNamed(format);
    if (strict && chosen !== undefined && chosen !== 'json') {
      throw new InputError(`--strict is for JSON, and cannot go with --format ${chosen}`);
    }
    return await DocumentSource.open({
      path: isStandardInput(path) ? undefined : path,
      chosen,
      named: formatOfPath(path),
      strict,
      follow,
      mayBeEmpty: options.mayBeEmpty,
      interpretsLines,
      delimiter: options.delimiter,
      header: options.header,
      skip: options.skip,
      valueNode,
      openInput: () => openInput(path, options),
    });
  } catch (error) {
    if (!(error instanceof InputError) && errorCode(error) === undefined) throw error;
    const name = path === '-' ? 'stdin' : escapeText(path);
    const isUrl = errorCode(error) !== undefined && URL_START.test(path);
    const cause = isUrl
      ? 'is a URL, and scry fetches nothing: try `curl -sL URL | scry`'
      : systemCause(error);
    throw new InputError(`${name}: ${cause}`);
  }
}
