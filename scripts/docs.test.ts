import { existsSync, globSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, it } from 'vitest';
import { fromRoot } from './project.ts';

const pages = globSync(['*.md', 'docs/**/*.md'], { cwd: fromRoot('.') });
const anchorsOf = (file: string) =>
  [...readFileSync(file, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, heading = '']) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

it.each(pages)('%s names only files and headings that exist', (page) => {
  const text = readFileSync(fromRoot(page), 'utf8');
  const links = [...text.replace(/`[^`\n]*`/g, '').matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)];
  const broken = links.filter(([, target, anchor]) => {
    const file = target ? path.resolve(fromRoot(path.dirname(page)), target) : fromRoot(page);
    return !existsSync(file) || (anchor !== undefined && !anchorsOf(file).includes(anchor));
  });
  const paths = [...text.matchAll(/`((?:src|e2e|scripts|bench|docs)\/[\w./-]+)`/g)];
  const missing = paths.filter(([, file = '']) => !existsSync(fromRoot(file)));
  expect([...broken, ...missing].map(([found]) => found)).toEqual([]);
});
