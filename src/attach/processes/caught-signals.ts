// Which signals another process catches, on a system without /proc.
import { orUndefined } from '#core/errors.js';
import { linesOf } from './tools.js';

/**
 * The `ps` of macOS has no keyword for this, so the system's Perl asks the kernel: system call 202
 * is sysctl, and 1, 14, 1 is kern.proc.pid. In the 648 bytes of a `kinfo_proc`, `p_pid` is at 40
 * and `p_sigcatch` at 236. Nothing is printed unless the size and the id bear that layout out.
 */
const ASK_DARWIN = `
  my ($name, $info, $size) = (pack('i4', 1, 14, 1, $ARGV[0]), "\\0" x 648, pack('Q', 648));
  exit if syscall(202, $name, 4, $info, $size, 0, 0) != 0 or unpack('Q', $size) != 648;
  printf '%x', unpack('x236 I', $info) if unpack('x40 i', $info) == $ARGV[0];`;

const maskIn = ([line = '']: readonly string[]) => /^\s*([\da-f]+)\s*$/i.exec(line)?.[1];

/** The mask in hexadecimal, or `undefined` if the system does not tell. */
export function caughtSignals(pid: number): string | undefined {
  const fromPs = maskIn(linesOf('ps', '-o', 'sigcatch=', '-p', String(pid)));
  if (fromPs !== undefined || process.platform !== 'darwin') return fromPs;
  return orUndefined(() => maskIn(linesOf('/usr/bin/perl', '-e', ASK_DARWIN, String(pid))));
}
