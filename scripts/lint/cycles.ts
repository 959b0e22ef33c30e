// Fails if two entries of a folder, be they files or folders, import each other directly or through others. oxlint's
// `import/no-cycle` sees one file at a time, and so misses `a/x.ts` importing `b/y.ts` while `b/z.ts` imports `a/w.ts`.
import { globSync, readFileSync } from 'node:fs';
import { resolveImport } from './resolve-import.ts';

/** For each entry, the siblings that it imports, each with one import that shows it. */
const siblings = new Map<string, Map<string, string>>();

const files = globSync('src/{main,shared}/**/*.ts')
  .map((file) => file.replaceAll('\\', '/'))
  .filter((file) => !file.endsWith('.test.ts'));

for (const file of files) {
  for (const [, specifier = ''] of readFileSync(file, 'utf8').matchAll(
    /\b(?:from |import |import\(\s*)'([#.][^']*)'/g,
  )) {
    const path = resolveImport(file, specifier);
    const target = [`${path}.ts`, `${path}/index.ts`].find((each) => files.includes(each));
    if (!target) continue;
    const [from, to] = [file.split('/'), target.split('/')];
    const depth = from.findIndex((name, index) => name !== to[index]) + 1;
    const entry = from.slice(0, depth).join('/');
    const imported = siblings.get(entry) ?? new Map<string, string>();
    siblings.set(entry, imported.set(to.slice(0, depth).join('/'), `${file} imports ${target}`));
  }
}

const finished = new Set<string>();

/** Searches depth first for a cycle. `trail` has the entries that led here, each with the import that was followed. */
function visit(entry: string, trail: [entry: string, step: string][]): void {
  const start = trail.findIndex(([earlier]) => earlier === entry);
  if (start >= 0) {
    console.error([`An import cycle through ${entry}:`, ...trail.slice(start).map(([, step]) => step)].join('\n  '));
    process.exitCode = 1;
  } else if (!finished.has(entry)) {
    for (const [next, step] of siblings.get(entry) ?? []) visit(next, [...trail, [entry, step]]);
    finished.add(entry);
  }
}

for (const entry of siblings.keys()) visit(entry, []);
