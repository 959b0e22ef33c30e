import { createReadStream } from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { setTimeout as delay } from 'node:timers/promises';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { FiveleafError } from '#shared/model/errors';
import { isMissing } from '#common/disk/json-file';
import { findLogFolder, listLogFiles, splitEntries, type LogEntry } from '../manager/daemon-log';
import { print, type OutputOptions } from '../output';
import { whenAskedToStop } from './serve';

const POLL_MS = 300;
const UNIT_MS: Record<string, number> = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };

interface LogsOptions extends OutputOptions {
  follow?: boolean;
  tail?: number;
  since?: number;
  until?: number;
  logPath?: string;
  stdout?: boolean;
  stderr?: boolean;
}

function parseTail(text: string): number {
  if (text === 'all') return Infinity;
  if (/^\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError('It must be a whole number, or "all".');
}

function parseTime(text: string): number {
  const [, count, unit = ''] = /^(\d+)([smhd])$/.exec(text) ?? [];
  const time = /^\d{4}-/.test(text) ? Date.parse(text) : Date.now() - Number(count) * (UNIT_MS[unit] ?? NaN);
  if (!Number.isNaN(time)) return time;
  throw new InvalidArgumentError(
    'It must be a time such as 2026-01-02T13:23:37Z, or an age such as 30s, 42m, 2h or 1d.',
  );
}

function isWanted({ time = '', stream }: LogEntry, { since, until, stdout, stderr }: LogsOptions): boolean {
  const at = Date.parse(time);
  if ((since !== undefined && !(at >= since)) || (until !== undefined && !(at <= until))) return false;
  return (!stdout || stream === 'stdout') && (!stderr || stream === 'stderr');
}

/** Returns a function that gives the entries written since it was last called. */
function openLog(file: string, options: LogsOptions): () => Promise<LogEntry[]> {
  let start = 0;
  return async () => {
    const bytes = await buffer(createReadStream(file, { start })).catch((error: unknown) => {
      if (isMissing(error)) return Buffer.alloc(0);
      throw error;
    });
    // A line that is still being written waits for the next call.
    const length = options.follow ? bytes.lastIndexOf('\n') + 1 : bytes.length;
    start += length;
    return splitEntries(bytes.toString('utf8', 0, length)).filter((entry) => isWanted(entry, options));
  };
}

function show(entries: LogEntry[]): void {
  process.stdout.write(entries.map(({ text }) => text).join(''));
}

async function logs(options: LogsOptions): Promise<void> {
  const folder = options.logPath ?? findLogFolder();
  let file = listLogFiles(folder).at(-1);
  if (!file) throw new FiveleafError('bad-input', `No log files found in ${folder}. "5chan start" writes them.`);
  let read = openLog(file, options);
  const asked = options.follow ? whenAskedToStop().then(() => true) : true;
  const all = await read();
  const entries = all.slice(Math.max(0, all.length - (options.tail ?? Infinity)));
  if (options.json) print(options, { file, entries }, String);
  else show(entries);
  while (!(await Promise.race([asked, delay(POLL_MS, false)]))) {
    const newest: string = listLogFiles(folder).at(-1) ?? file;
    show(await read());
    if (newest === file) continue;
    file = newest;
    read = openLog(file, options);
  }
}

export function addLogs(program: Command): void {
  program
    .command('logs')
    .description('print the newest log file of "start"')
    .addOption(new Option('-f, --follow', 'keep printing, into newer files too').conflicts('json'))
    .option('-n, --tail <count>', 'how many entries from the end, or "all"', parseTail)
    .option('--since <time>', 'from an ISO 8601 time, or an age such as 42m', parseTime)
    .option('--until <time>', 'up to an ISO 8601 time, or an age such as 42m', parseTime)
    .option('--logPath <folder>', 'the folder of the log files')
    .addOption(new Option('--log-path <folder>').hideHelp())
    .addOption(new Option('--stdout', 'only what was printed').conflicts('stderr'))
    .option('--stderr', 'only actions, errors and debug lines')
    .action(logs);
}
