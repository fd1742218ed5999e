// Other programs, which few visits need.
export { copyText } from './clipboard.js';
export { runProgram } from './programs.js';
export { pipeThroughShell } from './shell.js';

export declare const bundleName: 'system';
