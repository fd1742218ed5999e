// Records cut down to some of their fields.
import { VALUE_COLUMN } from '#core/write/csv.js';
import { headingsOf, type Field } from '../fields.js';

/** Plain data, for a worker to write by. */
export interface Projection {
  readonly fields: readonly Field[];
  /** The name of each field in the cut-down record. */
  readonly names: readonly string[];
  /** There are items without fields, such as lines of text, and they stay as they are. */
  readonly keepsOtherItems: boolean;
}

export function projectionOf(fields: readonly Field[], keepsOtherItems = false): Projection {
  return { fields, names: headingsOf(fields), keepsOtherItems };
}

export function csvHeaderOf({ names, keepsOtherItems }: Projection): readonly string[] {
  return keepsOtherItems && !names.includes(VALUE_COLUMN) ? [...names, VALUE_COLUMN] : names;
}
