// The clipboard, the pager, the editor and the shell. They load on first use.
export { copyText } from './clipboard.js';
export { runProgram } from './programs.js';
export { pipeThroughShell } from './shell.js';

export declare const bundleName: 'system';
