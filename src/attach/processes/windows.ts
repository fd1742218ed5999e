// Written from the documentation of Win32_Process and netstat, and not run on Windows.
// No signal is sent there: Node looks for a handler that only a Node process offers.
import { spawnSync } from 'node:child_process';
import type { ListeningPort, Platform, ProcessFacts } from './platform.js';

function outputOf(program: string, ...args: string[]): string {
  return spawnSync(program, args, { encoding: 'utf8', windowsHide: true }).stdout || '';
}

const powerShell = (script: string) =>
  outputOf('powershell.exe', '-NoProfile', '-NonInteractive', '-Command', script);

function examine(pid: number): ProcessFacts | undefined {
  const answer = powerShell(`
    $found = Get-CimInstance Win32_Process -Filter 'ProcessId = ${pid}'
    if ($found) {
      $owner = (Invoke-CimMethod -InputObject $found -MethodName GetOwnerSid).Sid
      $me = [Security.Principal.WindowsIdentity]::GetCurrent().User.Value
      @{ name = $found.Name; command = $found.CommandLine; isOwn = ($owner -eq $me) } | ConvertTo-Json
    }`);
  if (answer.trim() === '') return undefined;
  const { name, command, isOwn } = JSON.parse(answer) as {
    name: string;
    command: string | null;
    isOwn: boolean;
  };
  return {
    isOwn,
    state: 'running',
    isNode: name.toLowerCase() === 'node.exe',
    catchesSignal: true,
    isContained: false,
    args: (command ?? '').split(/\s+/),
    // Another process's environment cannot be read.
    nodeOptions: '',
  };
}

/** The state's name is translated, so a listening socket is recognised by its peer's port, 0. */
const LISTENING_ROW = /^\s*TCP\s+\[?(\S+?)\]?:(\d+)\s+\S+:0\s+\S+\s+(\d+)\s*$/gm;

function listeningPorts(pid: number): ListeningPort[] {
  const rows = outputOf('netstat', '-ano').matchAll(LISTENING_ROW);
  return Array.from(rows, ([, host = '', port, owner]) => ({
    host,
    port: Number(port),
    isOwn: Number(owner) === pid,
  }));
}

export const WINDOWS: Platform = {
  candidates: () => (powerShell('(Get-Process node).Id').match(/\d+/g) ?? []).map(Number),
  examine,
  listeningPorts,
  isIdle: () => false,
};
