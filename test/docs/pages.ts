import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../support/terminal.js';

export const read = (file) => readFileSync(join(ROOT, file), 'utf8');

export function pagesIn(folder) {
  const names = readdirSync(join(ROOT, folder), { recursive: true, encoding: 'utf8' });
  const pages = names.filter((name) => name.endsWith('.md'));
  return pages.map((name) => `${folder}/${name.replaceAll('\\', '/')}`);
}

export const PAGES = ['README.md', 'CONTRIBUTING.md', ...pagesIn('docs')];
