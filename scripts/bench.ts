// Builds each benchmark, and runs it in a process of its own. Arguments name some of them. Packages are left out of the
// bundle, so the pkc-js that a benchmark imports is the stock one.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { build } from 'vite';
import { alias, fromRoot } from './project.ts';

const SUFFIX = '.bench.ts';
const all = readdirSync(fromRoot('bench')).flatMap((file) =>
  file.endsWith(SUFFIX) ? [file.slice(0, -SUFFIX.length)] : [],
);
const names = process.argv.length > 2 ? process.argv.slice(2) : all;
const unknown = names.find((name) => !all.includes(name));
if (unknown) {
  console.error(`There is no benchmark called ${unknown}. There are: ${all.join(', ')}.`);
  process.exit(2);
}

const outDir = fromRoot('node_modules/.cache/bench');
await build({
  configFile: false,
  logLevel: 'warn',
  resolve: { alias },
  build: {
    ssr: true,
    target: 'node22',
    outDir,
    rolldownOptions: {
      input: {
        ...Object.fromEntries(names.map((name) => [name, fromRoot(`bench/${name}${SUFFIX}`)])),
        'stock-program': fromRoot('bench/stock/program.ts'),
      },
      output: { entryFileNames: '[name].mjs', chunkFileNames: '[name]-[hash].mjs' },
    },
  },
});
for (const name of names) {
  if (spawnSync(process.execPath, [`${outDir}/${name}.mjs`], { stdio: 'inherit' }).status !== 0) process.exitCode = 1;
}
