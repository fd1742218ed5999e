// Texts that `<` puts in the order in which people expect the originals.

const VERSION = /^v?(\d+(?:\.\d+)+|(?<=v)\d+)(?:-([\w.-]+))?(?:\+[\w.-]+)?$/;
/** Both sort before a dot, so 1.9 precedes 1.9.3, and a prerelease precedes its release. */
const PRERELEASE = '\x01';
const RELEASE = '\x02';

/** A longer number is a larger one, so each gets its length in front. */
function withNumberLengths(text: string): string {
  return text.replace(/0*(\d+)/g, (_all, digits: string) => {
    return `0${String.fromCharCode(digits.length)}${digits}`;
  });
}

/** `disk2` before `Disk10`, and `Émile` beside `Emile`. */
export function naturalKey(text: string): string {
  return withNumberLengths(
    text
      .normalize('NFD')
      .replace(/[\u0300-\u036f]/g, '')
      .toLowerCase(),
  );
}

/** 1.9 before 1.10, and 2.0.0-rc.1 before 2.0.0, which equals 2.0. */
export function versionKey(text: string): string | undefined {
  const [, numbers, prerelease] = VERSION.exec(text.trim()) ?? [];
  if (numbers === undefined) return undefined;
  const key = withNumberLengths(numbers.replace(/(?:\.0+)+$/, ''));
  return prerelease === undefined ? key + RELEASE : key + PRERELEASE + naturalKey(prerelease);
}
