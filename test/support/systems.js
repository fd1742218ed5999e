// Which tests run on which system. A file's entry lists parts of its tests' names.

/** These need Linux, and are skipped elsewhere. Others say so themselves, with `runIf`. */
export const NEED_LINUX = {
  // /proc
  'test/attach/safety.test.ts': ['no descriptor stays open'],
  'test/entry/command.test.ts': ['/dev/full'],
  // GNU tail
  'test/entry/whole-output.test.ts': ['Enter on an open pipe'],
};

/** These need a Unix shell or file modes, and are skipped on Windows. */
export const NEED_UNIX = {
  'test/config/settings.test.ts': ['history is private'],
  'test/core/write/repeats.test.ts': ['in ! and in the lenses'],
  'test/query/command.test.ts': ['have the result of those steps'],
  'test/viewer/completeness.test.ts': ['!'],
  'test/viewer/targets.test.ts': ['!'],
};

/** Left out on Windows: most of their tests need a Unix shell, signals, FIFOs or a Unix pty. */
export const UNIX_FILES = [
  'test/attach/{attach,busy,heap-search,here,memory}.test.ts',
  'test/attach/{other-systems,run,safety,stepping,type-stripping}.test.ts',
  'test/config/private.test.ts',
  'test/docs/{examples,recipes}.test.ts',
  'test/entry/{command,endurance,runtimes,script,servers,surroundings,whole-output}.test.ts',
  'test/integrations/pino.test.ts',
  'test/package/{first-release,installed}.test.ts',
  'test/query/agreement/agreement.test.ts',
  'test/sources/files/input/fifo-end.test.ts',
  'test/sources/heap/{leaks,program}.test.ts',
  'test/terminal/{device,sharing,terminal}.test.ts',
  'test/terminal/remote/listen.test.ts',
];

/** On Linux these run a second time, under without-proc.cjs: scry's code for them differs there. */
export const AGAIN_WITHOUT_PROC = {
  'test/terminal/device.test.ts': ["the terminal's real device", 'the lock', 'a named FIFO'],
  'test/terminal/terminal.test.ts': ['has died of SIGKILL'],
  'test/terminal/sharing.test.ts': ['leaves them to the listener:', 'take turns at scry.sync'],
  'test/terminal/remote/listen.test.ts': ['a program with a terminal of its own'],
  'test/attach/attach.test.ts': ['--print gives an overview'],
  'test/attach/safety.test.ts': ['a program that is not Node', "the user's own inspector"],
};
