// Pulls fields out of records that the index has already found to be valid. On any other bytes it
// gives wrong answers, but it ends, and stays inside its memory.

export { scanCsv } from './csv';
export { scanJson, scanLine } from './json';
export { scanLog } from './log/lines';
export { FREE_MEMORY, position, setUp } from './memory';
export { recentText } from './recent-texts';
