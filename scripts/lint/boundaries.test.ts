import { spawnSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { fromRoot } from '../project.ts';

const REFUSED: [file: string, source: string, complaint: string][] = [
  ['shared/a.ts', `import 'node:fs';`, 'Only src/main runs in Node'],
  ['shared/b.ts', `import 'react';`, 'runs anywhere'],
  ['shared/model/c.ts', `export * from '../../main/store';`, 'point inward'],
  ['renderer/a.ts', `export type { A } from '../main/a';`, 'point inward'],
  ['renderer/b.test.ts', `import '#shared/../main/a';`, 'point inward'],
  ['renderer/c.ts', `import 'fs';`, 'Only src/main runs in Node'],
  ['preload/a.ts', `import '../renderer/a';`, 'point inward'],
  ['preload/b.ts', `import 'zod';`, 'bundles no package'],
  ['main/a.ts', `export type B = import('../renderer/b').B;`, 'point inward'],
  ['main/cli/a.ts', `await import('electron/main');`, 'imports electron'],
  ['main/peer/hosting/a.ts', `import '@pkcprotocol/pkc-js/challenges';`, 'imports @pkcprotocol/pkc-js'],
  ['main/peer/hosting/b.ts', `export type { A } from '../pkc/types';`, 'one seam'],
  ['main/peer/rpc/a.ts', `import '../pkc';`, 'only those before it'],
  ['main/core/media/a.ts', `await import('sharp');`, 'imports sharp'],
  ['main/core/a.ts', `import '../peer/ipfs/engine';`, 'is a process'],
  ['main/core/b.test.ts', `import '../peer';`, 'is a process'],
  ['main/peer/a.ts', `export type { A } from '../core/sites/sender';`, 'is a process'],
  ['main/common/a.ts', `import '#common/../cli/output';`, 'is a process'],
  ['main/desktop/b.ts', `import '../core/serve';`, 'is a process'],
  ['main/cli/commands/start.ts', `import '../../core/serve';`, 'is a process'],
  ['renderer/e.ts', `import '#common/disk/log';`, 'point inward'],
  ['main/core/server/a.ts', `export type { A } from '../services';`, 'wiring'],
  ['main/core/library/chan-api/a.ts', `import '../../server/routes';`, 'no feature imports the server'],
  ['main/core/store/a.ts', `import '#support/unit/library';`, 'Only a test'],
  ['../e2e/today/a.ts', `import '../../src/shared/model/post';`, 'independent'],
  ['../e2e/today/wire/b.ts', `import '#shared/model/post';`, 'independent'],
  ['../e2e/today/c.ts', `import '@pkcprotocol/pkc-js/rpc';`, 'independent'],
  ['../e2e/today/d.ts', `import '../../node_modules/@pkcprotocol/pkc-js/dist/node/errors.js';`, 'independent'],
  ['../e2e/today/e.ts', `import '../support/node';`, 'independent'],
  ['main/any.ts', `export const a: any = 1;`, 'no-explicit-any'],
  ['main/floating.ts', `Promise.resolve(1);`, 'no-floating-promises'],
  ['main/untyped.ts', `export function a() { return 1; }`, 'explicit-function-return-type'],
  [
    'renderer/hook.ts',
    `import { useId } from 'react'; export function useA(a: boolean): void { if (a) useId(); }`,
    'rules-of-hooks',
  ],
];

const ALLOWED: [file: string, source: string][] = [
  ['shared/model/d.ts', `import 'zod'; import '../links/place';`],
  ['renderer/d.ts', `import 'react'; import '#shared/model/post'; import './main/view';`],
  ['main/desktop/a.ts', `import 'electron'; import '#common/launch/home';`],
  ['preload/c.ts', `import 'electron'; import '#shared/api/desktop';`],
  ['main/peer/pkc/a.ts', `import '@pkcprotocol/pkc-js'; import '../ipfs/engine'; import './types';`],
  ['main/peer/hosting/c.ts', `import '../pkc';`],
  [
    'main/peer/ipfs/a.test.ts',
    `import '@pkcprotocol/pkc-js'; import '#support/kubo'; export function a() { return 1; }`,
  ],
  ['main/core/c.ts', `import '#common/peer-protocol'; import './services'; import './server/routes';`],
  ['main/cli/commands/serve.ts', `await import('../../core/serve');`],
  ['main/decoder/a.ts', `await import('sharp');`],
  [
    '../e2e/today/web/f.ts',
    `import 'cborg'; import 'node:crypto'; import '../wire/key'; import '../../support/services';`,
  ],
  ['../e2e/node/a.ts', `import '@pkcprotocol/pkc-js'; import '../../src/shared/model/post';`],
];

const project = mkdtempSync(path.join(tmpdir(), 'fiveleaf-test-'));
let diagnostics: { filename: string; code: string; message: string }[];

// The real linter with the real configuration, on a project of these files.
beforeAll(() => {
  for (const name of ['.oxlintrc.json', 'package.json', 'scripts']) {
    cpSync(fromRoot(name), path.join(project, name), { recursive: true });
  }
  symlinkSync(fromRoot('node_modules'), path.join(project, 'node_modules'));
  for (const [name, source] of [...REFUSED, ...ALLOWED]) {
    const file = path.join(project, 'src', name);
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, source);
  }
  const oxlint = [fromRoot('node_modules/oxlint/bin/oxlint'), '--format', 'json', 'src', 'e2e'];
  ({ diagnostics } = JSON.parse(spawnSync(process.execPath, oxlint, { cwd: project, encoding: 'utf8' }).stdout));
});
afterAll(() => rmSync(project, { recursive: true }));

function complaintsAbout(file: string): string[] {
  return diagnostics
    .filter(({ filename }) => filename === path.posix.join('src', file))
    .map(({ code, message }) => code + message);
}

test.each(REFUSED)('refuses in %s: %s', (file, _source, complaint) => {
  expect(complaintsAbout(file)).toEqual([expect.stringContaining(complaint)]);
});

test.each(ALLOWED)('allows in %s: %s', (file) => {
  expect(complaintsAbout(file)).toEqual([]);
});
