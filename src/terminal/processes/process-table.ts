/** What the terminal code must know of processes. Systems differ in how they tell it. */
export interface ProcessTable {
  /** This process's controlling terminal, if it has one. */
  terminal(): TerminalDevice | undefined;
  /** The ancestors of this process that have the same terminal, nearest first. */
  launchers(): number[];
  /** A number for this thread, which `process.kill` accepts as long as the thread may be running. */
  threadId(): number;
  /** The name of a launcher that reads the terminal's keys. Absent where that cannot be seen. */
  findKeyReader?(): string | undefined;
}

export interface TerminalDevice {
  /** The device number. */
  readonly id: number;
  /** Such as `/dev/pts/3` or `/dev/ttys003`. */
  readonly path: string | undefined;
}

export interface ProcessStatus {
  readonly parent: number;
  /** Equal for processes on the same terminal, and absent for one that has none. */
  readonly terminal?: number | string;
}

export function ancestorsOnTerminal(statusOf: (pid: number) => ProcessStatus): number[] {
  const found: number[] = [];
  const own = statusOf(process.pid);
  for (let pid = own.parent; pid > 0 && own.terminal !== undefined;) {
    const { parent, terminal } = statusOf(pid);
    if (terminal !== own.terminal) break;
    found.push(pid);
    pid = parent;
  }
  return found;
}
