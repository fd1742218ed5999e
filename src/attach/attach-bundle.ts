// The command's side of `--attach` and `--run`.
export { attachTo } from './command/attach-to.js';
export { chooseProcess } from './command/choose.js';
export { requestOf } from './command/requests.js';
export { runProgram } from './command/run.js';
export { nodeProcesses } from './processes/index.js';

export declare const bundleName: 'attach';
