import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { fromRoot } from '../project.ts';

const own = (name: string) => fromRoot(`scripts/every-test/${name}.ts`);

const PROJECT = {
  'package.json': '{ "type": "module" }',
  'vitest.config.js': `export default ${JSON.stringify({ test: { include: ['*.test.js'], reporters: [own('vitest-reporter')] } })}`,
  'playwright.config.js': `export default ${JSON.stringify({ testDir: 'e2e', reporter: own('playwright-reporter') })}`,
  'unit.test.js': `import { test } from 'vitest';
    test('twin', () => {});
    test.skipIf(!process.env.ALL)('twin', () => {});
    test('other system', ({ skip }) => skip('Machine limit: it needs Plan 9.'));`,
  'e2e/window.spec.js': `import { test } from '@playwright/test';
    test('plain', () => {});
    test('long', () => {});
    test('needs Kubo', () => test.skip(!process.env.ALL, 'Kubo is not installed.'));
    test('mounts', () => test.skip(true, 'Machine limit: it may not mount.'));`,
  'stray/lost.spec.js': '',
};

const EXCUSED = `Tests that this machine cannot run:
  e2e/window.spec.js > mounts
    Machine limit: it may not mount.
  unit.test.js > other system
    Machine limit: it needs Plan 9.
`;

it('names the tests that no run of Vitest or Playwright has run, and excuses only limits of the machine', () => {
  const cwd = realpathSync(mkdtempSync(path.join(tmpdir(), 'fiveleaf-every-test-')));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  for (const folder of ['e2e', 'stray', 'test-reports']) mkdirSync(path.join(cwd, folder));
  for (const [file, text] of Object.entries(PROJECT)) writeFileSync(path.join(cwd, file), text);
  symlinkSync(fromRoot('node_modules'), path.join(cwd, 'node_modules'), 'junction');
  const run = (args: string[], ALL = '') => {
    const env = { ...process.env, ALL };
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { cwd, env, encoding: 'utf8' });
    return { status, stdout: stdout.replaceAll('\\', '/'), stderr: stderr.replaceAll('\\', '/') };
  };
  const vitest = ['node_modules/vitest/vitest.mjs', 'run'];
  const playwright = ['node_modules/@playwright/test/cli.js', 'test'];

  for (const stage of [vitest, [...playwright, '--list'], [...playwright, '--grep-invert', 'long']])
    expect(run(stage)).toMatchObject({ status: 0 });
  expect(run([own('check')])).toEqual({
    status: 1,
    stdout: `Tests that ran: 2.\n${EXCUSED}`,
    stderr: `Tests that never ran:
  e2e/window.spec.js > long
    No stage selects it, or it is skipped without a reason.
  e2e/window.spec.js > needs Kubo
    Kubo is not installed.
  stray/lost.spec.js
    No stage finds a test in this file.
  unit.test.js > twin
    No stage selects it, or it is skipped without a reason.
`,
  });

  rmSync(path.join(cwd, 'stray'), { recursive: true });
  for (const stage of [vitest, [...playwright, '--grep', 'long|Kubo']])
    expect(run(stage, 'yes')).toMatchObject({ status: 0 });
  expect(run([own('check')])).toEqual({ status: 0, stdout: `Tests that ran: 5.\n${EXCUSED}`, stderr: '' });
}, 180_000);
