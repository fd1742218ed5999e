// The *agent*: the part of scry that runs inside the inspected program. The *command* is the `scry`
// process that the user started, and the *injector* loads the agent into a running program.
export { attach, attachToStuck } from './agent/attachment.js';
export { here } from './agent/here.js';
export { supervise } from './agent/supervise.js';

export declare const bundleName: 'agent';
