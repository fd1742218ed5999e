import { errorCode, messageOf } from '#core/errors.js';

const CAUSES: Partial<Record<string, string>> = {
  EACCES: 'permission denied',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file size limit is reached',
  EISDIR: 'is a folder, not a file',
  ELOOP: 'too many symbolic links',
  ENAMETOOLONG: 'the name is too long',
  ENOENT: 'no such file or folder',
  ENOSPC: 'the disk is full',
  ENOTDIR: 'no such file or folder',
  EPERM: 'permission denied',
  EROFS: 'the disk is read-only',
};

/** An error's cause in plain words, without its code and the system call. */
export function systemCause(error: unknown): string {
  return CAUSES[errorCode(error) ?? ''] ?? messageOf(error);
}
