import { appendFileSync, existsSync, mkdirSync, readdirSync, rmSync } from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';
import { forTerminal } from '../output';

const FILES_KEPT = 5;
const ROTATE_AT_BYTES = 20_000_000;
const ENTRY_START = /^(?=\[\d{4}-\d\d-\d\dT[\d:.]+Z\] )/m;

export type Stream = 'stdout' | 'stderr';

export interface LogEntry {
  /** Absent for text before the first entry. */
  time?: string;
  stream?: string;
  /** The entry as it is in the file, with its prefix and any further lines. */
  text: string;
}

/** Inside `FIVELEAF_HOME` if that is set; otherwise where 5chan-board-manager keeps it. */
export function findLogFolder(env: NodeJS.ProcessEnv = process.env): string {
  if (env.FIVELEAF_HOME) return path.resolve(env.FIVELEAF_HOME, 'logs');
  if (process.platform === 'darwin') return path.join(homedir(), 'Library/Logs/5chan');
  if (process.platform === 'win32' && env.LOCALAPPDATA) return path.join(env.LOCALAPPDATA, '5chan', 'Log');
  return path.resolve(env.XDG_STATE_HOME || path.join(homedir(), '.local/state'), '5chan');
}

/** Oldest first. */
export function listLogFiles(folder: string): string[] {
  return (existsSync(folder) ? readdirSync(folder) : [])
    .filter((name) => /^5chan_daemon_.*\.log$/.test(name))
    .sort()
    .map((name) => path.join(folder, name));
}

export function splitEntries(log: string): LogEntry[] {
  return log
    .split(ENTRY_START)
    .filter(Boolean)
    .map((text) => ({
      .../^\[(?<time>\d{4}-[\d:.T-]+Z)\] (?:\[(?<stream>std(?:out|err))\] )?/.exec(text)?.groups,
      text,
    }));
}

/** The log of `start`. It begins a new file at each start, and whenever a file is full. */
export class DaemonLog {
  file = '';
  readonly #folder: string;
  readonly #rotateAt: number;
  #bytes = 0;
  #openedAt = 0;

  constructor(folder: string, rotateAt: number = ROTATE_AT_BYTES) {
    this.#folder = folder;
    this.#rotateAt = rotateAt;
    this.#open();
  }

  write(stream: Stream, text: string): void {
    // Further lines are indented, so that no text can pass for an entry.
    const entry = `[${new Date().toISOString()}] [${stream}] ${forTerminal(text).replaceAll('\n', '\n  ')}\n`;
    try {
      if (this.#bytes >= this.#rotateAt) this.#open();
      appendFileSync(this.file, entry, { mode: 0o600 });
      this.#bytes += Buffer.byteLength(entry);
    } catch {
      // A full disk must not stop the boards.
      process.stderr.write(entry);
    }
  }

  #open(): void {
    mkdirSync(this.#folder, { recursive: true });
    for (const old of listLogFiles(this.#folder).slice(0, 1 - FILES_KEPT)) rmSync(old, { force: true });
    this.#openedAt = Math.max(Date.now(), this.#openedAt + 1);
    const stamp = new Date(this.#openedAt).toISOString().replaceAll(':', '-');
    this.file = path.join(this.#folder, `5chan_daemon_${stamp}.log`);
    appendFileSync(this.file, '', { mode: 0o600 });
    this.#bytes = 0;
  }
}
