// This folder answers the terminal code's questions about processes: from /proc where there is one,
// and else from `ps`, as on macOS.
import { readProc } from '#core/runtime/proc.js';
import { FROM_PROC } from './from-proc.js';
import { FROM_PS } from './from-ps.js';
import type { ProcessTable } from './process-table.js';

let table: ProcessTable | undefined;

export function processTable(): ProcessTable {
  return (table ??= readProc(process.pid, 'stat') === '' ? FROM_PS : FROM_PROC);
}
