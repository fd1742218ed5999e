// Text from a lens: its colours are kept, and all other escape sequences are made visible.
import { escapeText } from './escape.js';
import type { Span } from './spans.js';
import type { ColorMode } from './theme.js';

const SGR = /\x1b\[([\d;]*)m/;
const TAB = '    ';

const safe = (text: string) => escapeText(text.replaceAll('\t', TAB));

type Attributes = Map<string, string>;

/** For each parameter that turns attributes off, the attributes. */
const OFF: Record<string, string[]> = {
  22: ['1', '2'],
  23: ['3'],
  24: ['4'],
  27: ['7'],
  29: ['9'],
  39: ['foreground'],
  49: ['background'],
};

function applyParameters(attributes: Attributes, list: string, mode: ColorMode): void {
  const parameters = list.split(';').map(Number);
  while (parameters.length > 0) {
    const code = parameters.shift()!;
    const isExtended = code === 38 || code === 48;
    const operands = isExtended ? parameters.splice(0, parameters[0] === 5 ? 2 : 4) : [];
    const isForeground = (code >= 30 && code <= 38) || (code >= 90 && code <= 97);
    const isBackground = (code >= 40 && code <= 48) || (code >= 100 && code <= 107);
    if (code === 0) attributes.clear();
    else if (code in OFF) for (const name of OFF[code]!) attributes.delete(name);
    else if ([1, 2, 3, 4, 7, 9].includes(code)) attributes.set(String(code), String(code));
    else if (mode === 'full' && (isForeground || isBackground)) {
      attributes.set(isForeground ? 'foreground' : 'background', [code, ...operands].join(';'));
    }
  }
}

/** The line as safe spans. `carried` holds the style from the line before, and is updated. */
export function parseStyled(
  line: string,
  mode: ColorMode,
  carried: Attributes = new Map(),
): Span[] {
  const spans: Span[] = [];
  for (const [index, part] of line.split(SGR).entries()) {
    if (index % 2 === 1) applyParameters(carried, part, mode);
    else if (part !== '') {
      spans.push({ text: safe(part), sgr: mode === 'none' ? '' : [...carried.values()].join(';') });
    }
  }
  return spans;
}

/** The line as safe, plain text. */
export function stripStyles(line: string): string {
  return safe(line.replace(new RegExp(SGR, 'g'), ''));
}
