import { loadBundle } from '#core/runtime/package-files.js';
import type * as Actions from './actions/actions-bundle.js';
import type { Action } from './command.js';

type ActionName = {
  [Name in keyof typeof Actions]: (typeof Actions)[Name] extends Action ? Name : never;
}[keyof typeof Actions];

export function actions(): typeof Actions {
  return loadBundle<typeof Actions>('actions');
}

/** An action of the `actions` bundle, which loads when its key is first pressed. */
export function lazy(name: ActionName): Action {
  return (context, count) => actions()[name](context, count);
}
