import { ownData } from '../../reflect.js';

/** Prisma's errors quote the call first. For a refused connection, only a code follows. */
export function prismaCause(error: object, message: string): string | undefined {
  if (ownData(error, 'clientVersion') === undefined) return undefined;
  const code = ownData(error, 'code');
  const lastLine = message.slice(message.lastIndexOf('\n') + 1);
  const isPartOfCall = /^(→|Invalid `.*` invocation)/.test(lastLine);
  return isPartOfCall && typeof code === 'string' ? code : lastLine;
}
