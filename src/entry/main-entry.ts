// The entry of the large bundle, dist/app.cjs, which the library and the command both load.
export * from './app.js';
export { main } from './cli/main.js';
