import { spawn } from 'node:child_process';
import { setTimeout as delay } from 'node:timers/promises';
import { FiveleafError, type Problem } from '#shared/model/errors';
import { readContact, type Contact } from './contact';
import { attachToCore, type CoreConnection } from './core-connection';
import type { Home } from './home';

/** How long to wait for another core on the same folder to finish starting or stopping. */
const PATIENCE_MS = 30_000;
const RETRY_MS = 150;

export interface CoreLaunch {
  home: Home;
  /** A Node of version 22 or later, and the built `core.js` for it to run. */
  node: string;
  script: string;
  /** Variables to add to the core's environment. */
  env?: NodeJS.ProcessEnv;
  /** Hosted boards run for as long as a resident client, such as the window, is attached. */
  resident: boolean;
}

/** What a core that was started on demand tells its parent, once. */
export type CoreReport = { ready: true } | { ready: false; problem: Problem };

/**
 * Attaches to the data folder's core, starting one if need be. A core started here stops when its last client leaves.
 */
export async function connectToCore(launch: CoreLaunch): Promise<CoreConnection> {
  const deadline = Date.now() + PATIENCE_MS;
  for (;;) {
    const contact = runningCore(launch.home);
    const connection = contact && (await attachToCore(contact, launch.resident));
    if (connection) return connection;
    if (Date.now() > deadline) {
      throw new FiveleafError('conflict', `Another Fiveleaf is using ${launch.home.root} and does not answer.`);
    }
    const report = await startCore(launch);
    if (report.ready) continue;
    if (report.problem.code !== 'conflict') throw new FiveleafError(report.problem.code, report.problem.message);
    await delay(RETRY_MS);
  }
}

/** Checks that the process lives, so that the token is not sent to a program that took over a dead core's port. */
export function runningCore(home: Home): Contact | undefined {
  const contact = readContact(home);
  try {
    return contact && process.kill(contact.pid, 0) ? contact : undefined;
  } catch {
    return undefined;
  }
}

function startCore({ home, node, script, env }: CoreLaunch): Promise<CoreReport> {
  // The core is detached because other clients may attach to it: a Ctrl+C meant for this one must not reach it.
  const child = spawn(node, [script], {
    env: { ...process.env, ...env, FIVELEAF_HOME: home.root, '5CHAN_CONFIG_DIR': home.manager },
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    detached: true,
    windowsHide: true,
  });
  return new Promise((resolve, reject) => {
    const fail = (cause: string): void =>
      reject(new FiveleafError('internal', `Fiveleaf’s core could not start: ${cause}. Its log is in ${home.logs}.`));
    child.once('error', (error) => fail(error.message));
    child.once('close', (code, signal) => fail(`it ended with ${signal ?? `code ${code}`}`));
    child.once('message', (report: CoreReport) => {
      if (child.connected) child.disconnect();
      child.unref();
      resolve(report);
    });
  });
}
