import { readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { projectWith, ROOT, runNode } from '../../../support/terminal.js';

/** A copy of the example, with its dependencies linked in place of an install. */
function installExample() {
  const read = (name) => readFileSync(join(ROOT, 'examples/orm', name), 'utf8');
  const manifest = read('package.json');
  const folder = projectWith({ 'package.json': manifest, 'library.js': read('library.js') });
  const dependencies = Object.keys(JSON.parse(manifest).dependencies);
  for (const name of dependencies.filter((each) => each !== 'scry')) {
    symlinkSync(
      join(ROOT, 'test/sources/values/orm/node_modules', name),
      join(folder, 'node_modules', name),
    );
  }
  return folder;
}

test('the example walks from a record through its relations', async () => {
  const session = runNode(['library.js'], { cwd: installExample(), columns: 100 });
  await session.see('study: Shelf');
  await session.press('j.', 'books: has many');
  const books = await session.press('jl', 'Coastal Atlas');
  expect(books).toMatch(/books: .*has many · \d+ ms · 1 query/);
  await session.press('j.', 'topics: has many, through');
  await session.press('jjl', /Topic.*"Sea"/);
  await session.press('Gl', 'Almanac 1850');
  session.type('q');
  expect((await session.ended()).exitCode).toBe(0);
});
