import { expect, test } from 'vitest';
import { lineFields } from '#sources/files/log/text-line.js';

/** Each case is a line, and then its time, level, prefix and message between bars. */
test.each([
  ['2025-03-01 10:00:02 ERROR lost job 7', '2025-03-01 10:00:02|ERROR||lost job 7'],
  ['2025-03-01T10:00:02.5Z [WARN] a.B: slow', '2025-03-01T10:00:02.5Z|WARN||a.B: slow'],
  ['2025-03-01 10:00:02,099 - app - INFO - up', '2025-03-01 10:00:02,099|INFO|app|up'],
  ['ERROR:app.db:no table', '|ERROR|app.db|no table'],
  ['10:00:02.123 [main] DEBUG c.e.App - up', '10:00:02.123|DEBUG|[main]|c.e.App - up'],
  [
    '2025-03-01T10:00:02+0100\terror\tdb\ta.go:1\tno way',
    '2025-03-01T10:00:02+0100|error|db a.go:1|no way',
  ],
  ['E, [2025-03-01T10:00:02.1 #71] ERROR -- : gone', '2025-03-01T10:00:02.1|ERROR||gone'],
  [
    '[Nest] 71  - 03/01/2025, 5:46:00 PM     LOG [App] up',
    '03/01/2025, 5:46:00 PM|LOG|[Nest] 71|[App] up',
  ],
  ['Mar  1 10:00:02 box sshd[7]: no key', 'Mar  1 10:00:02||box sshd[7]|no key'],
  ['Mar  1 10:00:02 box sshd[7]: error: no key', 'Mar  1 10:00:02|error|box sshd[7]|no key'],
  ['Mar  1 10:00:02 box kernel: eth0 up', 'Mar  1 10:00:02||box kernel|eth0 up'],
  ['Mar  1 10:00:02 box node[7]:     at f', 'Mar  1 10:00:02||box node[7]|    at f'],
  ['<11>Mar  1 10:00:02 box app: down', 'Mar  1 10:00:02|ERROR|box app|down'],
  ['2025/03/01 10:00:02 [error] 7#7: no file', '2025/03/01 10:00:02|error||7#7: no file'],
  ['2025-03-01 10:00:02.7 UTC [41] FATAL:  no db', '2025-03-01 10:00:02.7 UTC|FATAL|[41]|no db'],
  ['[Sat Mar 01 10:00:02.1 2025] [core:error] x', 'Sat Mar 01 10:00:02.1 2025|error||x'],
  ['[2025-03-01 10:00:02] production.ERROR: x', '2025-03-01 10:00:02|ERROR||x'],
  ['E0301 10:00:02.123456   1 a.go:1] x', '0301 10:00:02.123456|ERROR||1 a.go:1] x'],
  ['[2025-03-01 10:00:02,123: ERROR/MainProcess] x', '2025-03-01 10:00:02,123|ERROR|MainProcess|x'],
  ['2025-03-01 10:00:02 +03 [41] LOG:  up', '2025-03-01 10:00:02 +03|LOG|[41]|up'],
  ['my-tool 2025-03-01 10:00:02: run', '2025-03-01 10:00:02||my-tool|run'],
  ['INFO 2025-03-01 10:00:02 up', '2025-03-01 10:00:02|INFO||up'],
  ['web-1  | 2025-03-01 10:00:02 [main] WARN hot', '2025-03-01 10:00:02|WARN|web-1|[main] hot'],
  ['web-1  |     at f (a.js:1:1)', '||web-1|    at f (a.js:1:1)'],
  ['web-1  | 2025-03-01T10:00:02Z     at f', '2025-03-01T10:00:02Z||web-1|    at f'],
  ['[pod/api/app] Error: boom', '||[pod/api/app]|Error: boom'],
  ['2025-03-01 10:00:02 we saw no ERROR', '2025-03-01 10:00:02|||we saw no ERROR'],
  ['2025-03-01 10:00:02 error handling is on', '2025-03-01 10:00:02|||error handling is on'],
])('%j', (line, expected) => {
  const { time, level, prefix, message } = lineFields(line);
  expect([time, level, prefix, message].join('|')).toBe(expected);
});

test.each([
  'ready',
  '    at f',
  'Error: boom',
  'HTTP 404',
  'info is missing',
  'back at 10:00:02',
  'a.b c 2025-03-01 10:00:02',
])('%j has no fields', (line) => expect(lineFields(line)).toBeUndefined());
