import { spawn } from 'node:child_process';
import { setTimeout as delay } from 'node:timers/promises';
import { SHELL_IS_UP } from '#common/launch/shell-report';
import { explainFailure } from './explain-failure';

export type WindowOutcome = { opened: true; exitCode: number } | { opened: false; reason: string };

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const START_SECONDS = 60;
const QUIT_MS = 30_000;
const LAST_WORDS_MS = 1_000;
const KEPT_STDERR = 16_000;

export function shellArguments(appFolder: string): string[] {
  // Chromium refuses to run as root with its sandbox on. Every other user keeps the sandbox.
  return process.getuid?.() === 0 ? ['--no-sandbox', appFolder] : [appFolder];
}

/** Runs the desktop shell until it ends. The shell quits by itself if this process is killed. */
export async function spawnShell(executable: string, appFolder: string): Promise<WindowOutcome> {
  const shell = spawn(executable, shellArguments(appFolder), {
    env: { ...process.env, FIVELEAF_NODE: process.execPath, ELECTRON_RUN_AS_NODE: undefined },
    stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
    // Electron quits cleanly on one signal and dies on a second, so Ctrl+C must reach it only through `forward`.
    detached: process.platform !== 'win32',
  });
  let stderr = '';
  let up = false;
  let interrupted = false;
  let late = false;
  let killer = setTimeout(() => (late = shell.kill('SIGKILL')), START_SECONDS * 1000);

  function forward(signal: NodeJS.Signals): void {
    if (interrupted) return;
    interrupted = true;
    shell.kill(signal);
    clearTimeout(killer);
    killer = setTimeout(() => shell.kill('SIGKILL'), QUIT_MS);
  }
  for (const signal of SIGNALS) process.on(signal, forward);
  shell.stderr?.on('data', (chunk: Buffer) => (stderr = (stderr + chunk.toString()).slice(-KEPT_STDERR)));
  shell.on('message', (message) => {
    if (message !== SHELL_IS_UP) return;
    up = true;
    if (!interrupted) clearTimeout(killer);
  });

  const drained = new Promise((resolve) => shell.once('close', resolve));
  const error = await new Promise<NodeJS.ErrnoException | undefined>((resolve) => {
    shell.once('error', resolve).once('exit', () => resolve(undefined));
  });
  clearTimeout(killer);
  // One of Chromium's helper processes may outlive Electron and keep the stderr pipe open.
  await Promise.race([drained, delay(LAST_WORDS_MS, undefined, { ref: false })]);
  shell.stderr?.destroy();
  for (const signal of SIGNALS) process.off(signal, forward);

  if (error) {
    const cause = error.code === 'ENOENT' ? 'does not exist' : `cannot be run (${error.code})`;
    return { opened: false, reason: `Electron’s executable, ${executable}, ${cause}.` };
  }
  if (up || interrupted) return { opened: true, exitCode: shell.exitCode ?? (interrupted ? 0 : 1) };
  if (late) return { opened: false, reason: `Electron showed no window within ${START_SECONDS} seconds.` };
  return { opened: false, reason: explainFailure(stderr, shell.signalCode ?? `code ${shell.exitCode}`) };
}
