import { execFile, spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { existsSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { setTimeout as delay } from 'node:timers/promises';
import { promisify } from 'node:util';
import { z } from 'zod';
import { FiveleafError, messageOf } from '#shared/model/errors';
import { readJsonFile, writeJsonFile } from '#common/disk/json-file';
import { withDeadline } from '#common/async/deadlines';
import { newToken } from '#common/http/request-guard';
import { KuboApi } from './api';
import { kuboConfig, type KuboPlan } from './config';
import { tellsOfFullDisk, whenThereIsRoom } from './full-disk';

const START_SECONDS = 60;
/** How many times to check the repo's lock, which the Kubo of a killed peer process may still hold. */
const LOCK_TRIES = 40;
const LOCK_PAUSE_MS = 250;
/** A shell script that runs Kubo and stops it when stdin closes, which also happens if this process is killed. */
const WATCHDOG =
  'exec 3<&0; "$0" daemon --migrate </dev/null & kubo=$!; (read line <&3; kill $kubo) >/dev/null 2>&1 & wait $kubo';

export interface DaemonOptions {
  /** A path, or a name to look for on PATH. */
  program: string;
  repo: string;
  /** Gives Kubo's settings. It is called once an earlier Kubo has gone, since only then may the usual port be free. */
  plan(): Promise<Omit<KuboPlan, 'token'>>;
  log(message: string): void;
}

export interface Daemon {
  api: KuboApi;
  /** Resolves, with the cause, once Kubo has stopped or has to be started again. */
  lost: Promise<string>;
  stop(): Promise<void>;
}

async function prepareRepo(program: string, repo: string, env: NodeJS.ProcessEnv): Promise<void> {
  try {
    // The test profile contacts nobody, should the config below never be written.
    await promisify(execFile)(
      program,
      existsSync(path.join(repo, 'config')) ? ['version'] : ['init', '--empty-repo', '--profile', 'test'],
      { env },
    );
  } catch (error) {
    const isMissing = error instanceof Error && 'code' in error && error.code === 'ENOENT';
    const cause = isMissing
      ? `there is no program “${program}”. Install Kubo, or choose the embedded engine`
      : messageOf(error).trim();
    throw new FiveleafError('not-found', `Kubo cannot be started: ${cause}.`);
  }
}

/** Waits for a Kubo that is still using the repo. An offline command fails until the repo's lock is free. */
async function whenRepoIsFree(program: string, repo: string, env: NodeJS.ProcessEnv): Promise<void> {
  if (!existsSync(path.join(repo, 'repo.lock'))) return;
  for (let tries = 0; tries < LOCK_TRIES; tries++) {
    rmSync(path.join(repo, 'api'), { force: true });
    const failure = await promisify(execFile)(program, ['key', 'list', '--offline'], { env }).then(() => '', messageOf);
    if (!failure.includes('lock')) return;
    await delay(LOCK_PAUSE_MS);
  }
}

function launch(program: string, env: NodeJS.ProcessEnv): ChildProcessWithoutNullStreams {
  return process.platform === 'win32'
    ? spawn(program, ['daemon', '--migrate'], { env, windowsHide: true })
    : spawn('sh', ['-c', WATCHDOG, program], { env });
}

/** Runs a Kubo with its own repo, ports and token. */
export async function startDaemon({ program, repo, plan, log }: DaemonOptions): Promise<Daemon> {
  const env = { ...process.env, IPFS_PATH: repo, IPFS_TELEMETRY: 'off' };
  await prepareRepo(program, repo, env);
  await whenRepoIsFree(program, repo, env);
  const token = newToken();
  const configFile = path.join(repo, 'config');
  writeJsonFile(configFile, {
    ...readJsonFile(configFile, z.looseObject({})),
    ...kuboConfig({ ...(await plan()), token }),
  });

  const child = launch(program, env);
  const ready = Promise.withResolvers<void>();
  let lastWords = 'it gave no reason';
  createInterface(child.stdout).on('line', (line) => line.includes('Daemon is ready') && ready.resolve());
  const filled = Promise.withResolvers<void>();
  createInterface(child.stderr).on('line', (line) => {
    if (line.trim()) log(`Kubo: ${(lastWords = line.slice(0, 500))}`);
    if (tellsOfFullDisk(line)) filled.resolve();
  });
  child.stdin.on('error', () => undefined);
  const ended = new Promise<string>((resolve) =>
    child.on('error', (error) => resolve(error.message)).on('close', () => resolve(lastWords)),
  );
  // Otherwise the watchdog would outlive a Kubo that has ended by itself.
  child.on('exit', () => child.stdin.destroy());
  void ended.then((cause) => ready.reject(new FiveleafError('internal', `Kubo stopped: ${cause}`)));

  async function stop(): Promise<void> {
    if (process.platform === 'win32') child.kill();
    child.stdin.end();
    await ended;
  }
  try {
    await withDeadline(
      START_SECONDS,
      () => new FiveleafError('unreachable', `Kubo did not start within ${START_SECONDS} seconds.`),
      () => ready.promise,
    );
  } catch (error) {
    child.stdin.end();
    throw error;
  }
  const port = readFileSync(path.join(repo, 'api'), 'utf8').trim().split('/').at(-1);
  const api = new KuboApi(`http://127.0.0.1:${port}`, `Bearer ${token}`);
  api.fullDisk.listen(() => filled.resolve());
  const gone = new AbortController();
  const stopped = ended.then((cause) => `Kubo stopped: ${cause}`).finally(() => gone.abort());
  // Once a write to its database has failed, Kubo fails every later one, even when there is room again.
  const spoilt = filled.promise
    .then(() => whenThereIsRoom(repo, gone.signal))
    .then(
      () => 'Kubo has to start again, since its disk was full.',
      () => stopped,
    );
  return { api, lost: Promise.race([stopped, spoilt]), stop };
}
