// A viewer in one process, the *program*, shown on the terminal of another, the *screen*. The
// screen is `scry --listen` or `scry --attach`, and the program connects to its socket.
export { listen } from './listener.js';
export { connectToListener } from './remote-device.js';

export declare const bundleName: 'remote';
