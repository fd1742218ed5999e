import { loadBundle } from '#core/runtime/package-files.js';
import type * as Actions from './actions/actions-bundle.js';
import type { Action } from './command.js';

type ActionName = {
  [Name in keyof typeof Actions]: (typeof Actions)[Name] extends Action ? Name : never;
}[keyof typeof Actions];

export function actions(): typeof Actions {
  return loadBundle<typeof Actions>('actions');
}

/** One of those actions, without loading them before its key is pressed. */
export function lazy(name: ActionName): Action {
  return (context, count) => actions()[name](context, count);
}
