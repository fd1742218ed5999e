// What runs inside the program that is looked at.
export { attach, attachToStuck } from './agent/attachment.js';
export { here } from './agent/here.js';
export { supervise } from './agent/supervise.js';

export declare const bundleName: 'agent';
