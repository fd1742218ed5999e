// Reading a path in JavaScript, jq or JSON Pointer notation. Nothing is evaluated.
import { InputError } from '../errors.js';
import { escapeText } from '../text/escape.js';

/** The argument of `.get(…)`, in which `1` and `"1"` are different keys. */
export interface EntryStep {
  readonly text: string;
  readonly isString: boolean;
}

/** A name; a position, which counts from the end if negative; or the key of an entry. */
export type PathStep = string | number | EntryStep;

const STRING = String.raw`"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'`;
const NUMBER = String.raw`-?\d+(?:\.\d+)?(?:e[+-]?\d+)?`;
const NAME = String.raw`[^\s.[\]()'"?]+`;
const STEP = [
  String.raw`\??\.get(?:All|Attribute)?\(\s*(?<argument>${STRING}|${NAME}|${NUMBER})\s*\)`,
  // A getter method stands for its field: `.getItems()` is `.items`.
  String.raw`\??\.get(?<getter>[A-Z]\w*)\(\)`,
  String.raw`(?:\??\.)?\[\s*(?<subscript>${STRING}|-?\d+)\s*\]`,
  String.raw`\??\.(?<name>${STRING}|${NAME})`,
].join('|');

const ESCAPES: Record<string, string> = { b: '\b', f: '\f', n: '\n', r: '\r', t: '\t' };

function unquote(text: string): string {
  if (!/^["']/.test(text)) return text;
  return text
    .slice(1, -1)
    .replace(/\\(?:u([\da-fA-F]{4})|(.))/gs, (_, hex: string | undefined, character: string) =>
      hex ? String.fromCharCode(parseInt(hex, 16)) : (ESCAPES[character] ?? character),
    );
}

function parsePointer(pointer: string): PathStep[] {
  const steps = pointer.split('/').slice(1);
  return steps.map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));
}

export function parsePath(text: string): PathStep[] {
  if (text.startsWith('/')) return parsePointer(text);
  const typed = text.trim();
  const rest = typed.replace(/^\$(?=$|[.[?])/, '');
  if (rest === '' || rest === '.') return [];
  const path = /^[.[?]/.test(rest) ? rest : `.${rest}`;

  const steps: PathStep[] = [];
  const step = new RegExp(STEP, 'ys');
  while (step.lastIndex < path.length) {
    const start = step.lastIndex;
    const { argument, getter, subscript, name } = step.exec(path)?.groups ?? {};
    const found =
      argument ?? subscript ?? name ?? getter?.replace(/^./, (first) => first.toLowerCase());
    if (found === undefined) {
      const example = 'write it like .users[3].name or /users/3/name';
      throw new InputError(`bad path at "${escapeText(path.slice(start))}": ${example}`);
    }
    const isString = /^["']/.test(found);
    if (argument !== undefined) steps.push({ text: unquote(found), isString });
    else steps.push(subscript !== undefined && !isString ? Number(found) : unquote(found));
  }
  return steps;
}
