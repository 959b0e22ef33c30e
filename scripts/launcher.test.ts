import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { fromRoot } from './project.ts';

const PRETEND_OLD = `data:text/javascript,Object.defineProperty(process.versions, 'node', { value: '20.0.0' })`;
const WAIT = `console.log('ready'); setTimeout(() => console.error('outlived'), 30_000);`;

/** Runs the launcher, as if under Node 20, in a package whose built command line is `cli`. */
function launch(cli: string | undefined, node = process.execPath, folders = ['out/node']) {
  const folder = mkdtempSync(path.join(tmpdir(), 'fiveleaf-test-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const name of ['bin', 'package.json']) cpSync(fromRoot(name), path.join(folder, name), { recursive: true });
  for (const name of folders) mkdirSync(path.join(folder, name), { recursive: true });
  if (cli) writeFileSync(path.join(folder, 'out/node/cli.js'), cli);
  const child = spawn(process.execPath, ['--import', PRETEND_OLD, path.join(folder, 'bin/fiveleaf.js'), 'a b', '--c'], {
    env: { ...process.env, FIVELEAF_NODE: node, NODE_PATH: '' },
  });
  // The streams end only when every process that shares them has ended.
  const ended = Promise.all([once(child, 'exit'), text(child.stderr)]);
  return { child, ended: ended.then(([[code, signal], stderr]) => ({ code, signal, stderr })) };
}

test('runs the command line under the newer Node, with its arguments, input and exit code', async () => {
  const { child, ended } = launch(`
    for await (const input of process.stdin) console.error(process.versions.node, process.argv.slice(2).join(), String(input));
    process.exitCode = 2;`);
  child.stdin.end('typed');
  expect(await ended).toEqual({ code: 2, signal: null, stderr: `${process.versions.node} a b,--c typed\n` });
});

test('passes a signal on', async () => {
  const { child, ended } = launch(`process.on('SIGTERM', () => process.exit(7)); ${WAIT}`);
  await once(child.stdout, 'data');
  child.kill('SIGTERM');
  expect(await ended).toEqual({ code: 7, signal: null, stderr: '' });
});

test.each(['SIGINT', 'SIGKILL'] as const)('ends by %s, and leaves nothing running', async (signal) => {
  const { child, ended } = launch(WAIT);
  await once(child.stdout, 'data');
  child.kill(signal);
  expect(await ended).toEqual({ code: null, signal, stderr: '' });
});

test.each([
  ['a package with no build', undefined, process.execPath, 'without --ignore-scripts'],
  ['no newer Node', WAIT, '', 'needs Node 22 or later, and this is Node 20.0.0'],
  ['a wrong FIVELEAF_NODE', WAIT, 'no-such-node', 'FIVELEAF_NODE names no-such-node'],
])('says what to do about %s', async (_case, cli, node, advice) => {
  expect(await launch(cli, node).ended).toMatchObject({ code: 1, stderr: expect.stringContaining(advice) });
});

test('says how to build a checkout', async () => {
  const { ended } = launch(undefined, process.execPath, ['src']);
  expect(await ended).toMatchObject({ code: 1, stderr: expect.stringContaining('npm run build') });
});
