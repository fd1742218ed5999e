// A viewer in one process, and its screen in another.
export { listen } from './listener.js';
export { connectToListener } from './find-listener.js';

export declare const bundleName: 'remote';
