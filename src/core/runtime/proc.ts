// Reads Linux's /proc. A process may have ended or belong to another user, and other systems have
// no /proc, so a read that fails gives an empty result.
import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { orUndefined } from '../errors.js';

export function readProc(pid: number, file: string): string {
  return orUndefined(() => readFileSync(`/proc/${pid}/${file}`, 'utf8')) ?? '';
}

export function readProcLink(pid: number, link: string): string | undefined {
  return orUndefined(() => readlinkSync(`/proc/${pid}/${link}`));
}

export function commandLineOf(pid: number): string[] {
  return readProc(pid, 'cmdline').split('\0').filter(Boolean);
}

/** What each descriptor refers to, such as `/dev/pts/1` or `socket:[42]`, by rising descriptor. */
export function openFilesOf(pid: number): Map<number, string> {
  const descriptors = (orUndefined(() => readdirSync(`/proc/${pid}/fd`)) ?? []).map(Number);
  descriptors.sort((a, b) => a - b);
  return new Map(descriptors.map((fd) => [fd, readProcLink(pid, `fd/${fd}`) ?? '']));
}
