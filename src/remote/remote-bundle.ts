// A viewer in one process, and its screen in another.
export { RemoteDevice } from './remote-device.js';
