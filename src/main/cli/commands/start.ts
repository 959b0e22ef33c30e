import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setInterval as every } from 'node:timers/promises';
import type { Command } from 'commander';
import type { ApiClient } from '#shared/api/client';
import { FiveleafError, messageOf } from '#shared/model/errors';
import type { ManagedBoard } from '#shared/model/manager';
import type { CoreConnection } from '#common/launch/core-connection';
import { listBoardFolders, readGlobalConfig } from '#common/manager-files/config';
import { findManagerFolder } from '#common/manager-files/locations';
import { DaemonLog, findLogFolder } from '../manager/daemon-log';
import { createHeartbeat, heartbeatSettings, type HeartbeatSettings } from '../manager/heartbeat';
import { forTerminal, print, warn, type OutputOptions } from '../output';
import { withCore } from '../session';
import { whenAskedToStop } from './serve';

const NAMESPACE = 'bitsocial:5chan-board-manager';
const LINES_ON_FAILURE = 10;

interface StartOptions extends OutputOptions {
  configDir?: string;
  logPath?: string;
}

interface Daemon {
  folder: string;
  log: DaemonLog;
  heartbeat: HeartbeatSettings;
  sweepSeconds: number | undefined;
  say(this: void, text: string): void;
}

function sweepSecondsOf({ PURGE_SWEEP_INTERVAL_SECONDS: given = '' }: NodeJS.ProcessEnv): number | undefined {
  if (given.trim() === '') return undefined;
  if (/^\s*\d{1,9}\s*$/.test(given)) return Number(given);
  throw new FiveleafError(
    'bad-input',
    'PURGE_SWEEP_INTERVAL_SECONDS must be a whole number of seconds, or 0 for no sweep.',
  );
}

function relayLog(api: ApiClient, log: DaemonLog): void {
  api.onEvent((event) => {
    if (event.type !== 'manager-log') return;
    log.write('stderr', `${NAMESPACE} ${event.line.text}`);
    if (event.line.level === 'error') warn(event.line.text);
  });
}

function runFolder(api: ApiClient, { folder, sweepSeconds }: Daemon): Promise<ManagedBoard[]> {
  return api.call('manager.run', { folder, rpcUrl: process.env.PKC_RPC_WS_URL || undefined, sweepSeconds });
}

async function startBoards(api: ApiClient, daemon: Daemon): Promise<ManagedBoard[]> {
  const { folder, say } = daemon;
  readGlobalConfig(folder);
  const count = listBoardFolders(folder).length;
  if (count === 0) {
    say('No boards configured. Waiting for boards to be added...');
    say('Use "5chan board add <address>" to add one.');
  }
  say(`Starting board managers for ${count} board(s)...`);
  say(`Config: ${folder}`);
  say('Watching config directory for changes');
  const boards = await runFolder(api, daemon);
  const failed = boards.filter(({ state }) => state === 'failed');
  if (failed.length > 0 && failed.length === boards.length)
    throw new FiveleafError('refused', `All ${failed.length} board(s) failed to start. ${failed[0]?.problem ?? ''}`);
  say(
    `Started ${boards.length - failed.length} board manager(s)${failed.length > 0 ? `, ${failed.length} failed` : ''}`,
  );
  return boards;
}

/** Checks the boards at each heartbeat, and writes the heartbeat file while they are healthy. Ends only by throwing. */
async function keepBeating(
  api: ApiClient,
  { folder, log, heartbeat, say }: Daemon,
  signal: AbortSignal,
): Promise<void> {
  const tick = createHeartbeat(heartbeat);
  mkdirSync(path.dirname(heartbeat.file), { recursive: true });
  for await (const params of every(heartbeat.intervalSeconds * 1000, { folder }, { signal })) {
    const { lines, isHealthy, isDead } = tick(await api.call('manager.list', params), Date.now() / 1000);
    for (const { isStale, text } of lines) {
      if (isStale) log.write('stderr', text);
      else say(text);
    }
    if (isHealthy) writeFileSync(heartbeat.file, `${new Date().toISOString()}\n`);
    if (isDead) throw new FiveleafError('unreachable', `No board has published for ${heartbeat.threshold} heartbeats.`);
  }
}

async function start(options: StartOptions): Promise<void> {
  const asked = whenAskedToStop();
  const folder = options.configDir ? path.resolve(options.configDir) : findManagerFolder();
  const logFolder = options.logPath ? path.resolve(options.logPath) : findLogFolder();
  const heartbeat = heartbeatSettings(process.env, logFolder);
  const sweepSeconds = sweepSecondsOf(process.env);
  const log = new DaemonLog(logFolder);
  const show = (text: string): void => {
    if (!options.json) process.stdout.write(`${forTerminal(text)}\n`);
  };
  const say = (text: string): void => {
    show(text);
    log.write('stdout', text);
  };
  const daemon: Daemon = { folder, log, heartbeat, sweepSeconds, say };
  let hasStarted = false;

  let isStopping = false;
  const stopped = asked.then(() => {
    isStopping = true;
    say('Shutting down...');
  });

  /** Returns when the core has gone. */
  async function run({ api, closed }: CoreConnection): Promise<void> {
    const gone = new AbortController();
    void closed.then(() => gone.abort());
    relayLog(api, log);
    const boards = await (hasStarted ? runFolder(api, daemon) : startBoards(api, daemon));
    if (options.json && !hasStarted) print(options, { folder, logFile: log.file, boards }, String);
    hasStarted = true;
    await keepBeating(api, daemon, gone.signal).catch((error: unknown) => {
      if (!gone.signal.aborted) throw error;
    });
  }

  say('The board manager logs what it does to a file.');
  say('Read it with "5chan logs", or follow it with "5chan logs -f".');
  say(`Daemon log file: ${log.file}`);
  try {
    for (;;) {
      await withCore((core) => Promise.race([run(core), stopped]));
      if (isStopping) return;
      say('Fiveleaf’s core has stopped. Starting it again...');
    }
  } catch (error) {
    log.write('stderr', messageOf(error));
    if (!hasStarted) {
      show(`Daemon failed to start: ${messageOf(error)}`);
      show(readFileSync(log.file, 'utf8').trimEnd().split('\n').slice(-LINES_ON_FAILURE).join('\n'));
      show(`Full log: ${log.file}`);
    }
    throw error;
  }
}

export function addStart(program: Command): void {
  program
    .command('start')
    .description('run the board manager for a config folder, with a log file and a heartbeat, until stopped')
    .option('-c, --config-dir <folder>', 'the config folder')
    .option('--log-path <folder>', 'the folder for log files')
    .action(start);
}
