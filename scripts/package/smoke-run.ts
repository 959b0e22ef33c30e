// Starts a packaged app on an empty data folder, and uses it.
import assert from 'node:assert/strict';
import { execFile, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { promisify } from 'node:util';
import { chromium, expect as anyTime, type Page } from '@playwright/test';
import { packagedLayout } from '../../src/main/common/launch/packaged-layout.ts';
import { fromRoot } from '../project.ts';
import { resourcesOf } from './smoke-files.ts';

export interface App {
  executable: string;
  /** What the user starts, which for an AppImage is not the executable inside it. */
  launcher: string;
  /** Whether the app is installed, so that the system knows that it opens `fiveleaf://` links. */
  installed: boolean;
}

type Fields = Record<string, unknown>;

const PATIENCE_MS = 90_000;
const expect = anyTime.configure({ timeout: PATIENCE_MS });
// Chromium refuses to run as root with its sandbox on. Every other user keeps the sandbox.
const SWITCHES = process.getuid?.() === 0 ? ['--no-sandbox'] : [];

/** Connects to the app's window. Playwright's own Electron driver needs `--inspect`, which a fuse forbids. */
async function windowOf(shell: ChildProcess): Promise<Page> {
  let endpoint: string | undefined;
  assert.ok(shell.stderr);
  createInterface(shell.stderr).on('line', (line) => {
    console.error(line);
    endpoint ??= /^DevTools listening on (\S+)/.exec(line)?.[1];
  });
  await expect.poll(() => endpoint ?? shell.exitCode ?? shell.signalCode).not.toBeNull();
  assert.ok(endpoint, 'The app ended before it had a window.');
  const [context] = (await chromium.connectOverCDP(endpoint, { noDefaults: true })).contexts();
  assert.ok(context);
  return context.pages()[0] ?? context.waitForEvent('page', { timeout: PATIENCE_MS });
}

function commandToOpen(link: string, { launcher, installed }: App): [string, string[]] {
  if (!installed) return [launcher, [...SWITCHES, '--', link]];
  if (process.platform === 'win32') return ['rundll32', ['url.dll,FileProtocolHandler', link]];
  return [process.platform === 'darwin' ? 'open' : 'xdg-open', [link]];
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}

async function exercise(app: App, shell: ChildProcess, env: NodeJS.ProcessEnv): Promise<void> {
  const { node, programs } = packagedLayout(resourcesOf(app.executable));
  async function fiveleaf(...args: string[]): Promise<Fields> {
    const command = [path.join(programs, 'cli.js'), ...args, '--json'];
    return JSON.parse((await promisify(execFile)(node, command, { env, timeout: PATIENCE_MS })).stdout) as Fields;
  }

  const page = await windowOf(shell);
  const address = page.getByRole('textbox', { name: 'Address', exact: true });
  await expect(address).toHaveValue('tea.bso/catalog');
  console.log('The window opens, at the link that it was started with.');

  // The commands attach to the core that the app has started. The picture tests sharp, and the rest
  // SQLite and the peer.
  const board = String((await fiveleaf('board', 'create', '--title', 'Smoke', '--challenge', 'none')).address);
  const { id } = await fiveleaf('post', board, 'It works', '--file', fromRoot('resources/icon.png'));
  const thread = `${board}/thread/${String(id)}`;
  expect(await fiveleaf('save', thread, '--media', 'full')).toMatchObject({ posts: 1, files: 1, missing: 0 });
  console.log('It hosts, posts and saves.');

  spawn(...commandToOpen(`fiveleaf://${thread}`, app), { env, stdio: 'ignore' }).unref();
  const post = page.getByRole('article', { name: 'Post 1', exact: true });
  await expect(post).toContainText('It works');
  await expect(post.locator('img').first()).toHaveJSProperty('complete', true);
  await expect(post.locator('img').first()).not.toHaveJSProperty('naturalWidth', 0);
  console.log('A link opens the thread, with its picture, in the running app.');
}

export async function checkRunning(app: App): Promise<void> {
  const home = mkdtempSync(path.join(tmpdir(), 'fiveleaf-smoke-'));
  const env = { ...process.env, FIVELEAF_HOME: home, FIVELEAF_NETWORK: 'local' };
  const shell = spawn(app.launcher, [...SWITCHES, '--remote-debugging-port=0', '--', 'fiveleaf://tea.bso/catalog'], {
    // A packaged app must ignore both variables.
    env: { ...env, ELECTRON_RUN_AS_NODE: '1', FIVELEAF_NODE: 'no-such-node' },
    stdio: ['ignore', 'inherit', 'pipe'],
  });
  await once(shell, 'spawn');
  try {
    await exercise(app, shell, env);
    const core = JSON.parse(readFileSync(path.join(home, 'core.json'), 'utf8')) as { pid: number };
    shell.kill();
    await expect.poll(() => shell.exitCode ?? shell.signalCode).not.toBeNull();
    await expect.poll(() => isRunning(core.pid)).toBe(false);
    console.log('The core stops with the app.');
  } catch (error) {
    shell.kill('SIGKILL');
    const log = path.join(home, 'logs', 'fiveleaf.log');
    if (existsSync(log)) console.error(readFileSync(log, 'utf8'));
    throw error;
  }
  rmSync(home, { recursive: true, force: true, maxRetries: 20 });
}
