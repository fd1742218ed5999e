import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

function noticeOf(folder) {
  const { name, version, license, author } = JSON.parse(
    readFileSync(join(folder, 'package.json'), 'utf8'),
  );
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  // Yoga ships no licence file; its sources name the holder.
  const terms = readFileSync('LICENSE', 'utf8');
  if (!file && license !== 'MIT') throw new Error(`${name} has no licence text`);
  const holder =
    name === 'yoga-layout' ? 'Meta Platforms, Inc. and affiliates' : (author?.name ?? author);
  const text = file
    ? readFileSync(join(folder, file), 'utf8')
    : terms.replace(/^Copyright .*$/m, `Copyright (c) ${holder}`);
  return `${name} ${version} (${license})\n\n${text.trim()}\n`;
}

/** The licences of all packages of which a bundle holds a part. */
export function licencesOf(metafiles) {
  const outputs = metafiles.flatMap((metafile) => Object.values(metafile.outputs));
  const inputs = outputs.flatMap((output) => Object.entries(output.inputs));
  const folders = inputs
    .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
    .flatMap(([path]) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
  return [...new Set(folders)]
    .sort()
    .map(noticeOf)
    .join(`\n${'-'.repeat(72)}\n\n`);
}
