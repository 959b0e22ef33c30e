import { readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname, uptime } from 'node:os';
import { FiveleafError } from '#shared/model/errors';
import { takeLock } from '../disk/folder-lock';
import { isMissing } from '../disk/json-file';
import type { BoardFiles } from './locations';

const TOUCH_EVERY_MS = 10_000;
/** A manager on another host counts as gone when it has not touched its lock file for this long. */
const FOREIGN_STALE_MS = 45_000;
const LINUX_TICKS_PER_SECOND = 100;
const CLOCK_SLACK_MS = 2_000;

/** Whether the process is alive, and old enough to have written the lock: process ids are used again. */
function couldHold(pid: number, writtenAtMs: number): boolean {
  try {
    process.kill(pid, 0);
  } catch (error) {
    if (!(error instanceof Error && 'code' in error && error.code === 'EPERM')) return false;
  }
  try {
    const [state, ...fields] = readFileSync(`/proc/${pid}/stat`, 'utf8')
      .replace(/^.*\) /s, '')
      .split(' ');
    const ageMs = (uptime() - Number(fields[18]) / LINUX_TICKS_PER_SECOND) * 1000;
    return state !== 'Z' && Date.now() - ageMs <= writtenAtMs + CLOCK_SLACK_MS;
  } catch {
    return true;
  }
}

function readHolder(file: string): { pid: number; host: string; touchedAtMs: number } | undefined {
  try {
    const [pid, host] = readFileSync(file, 'utf8')
      .split('\n')
      .map((line) => line.trim());
    return /^[1-9]\d*$/.test(pid ?? '')
      ? { pid: Number(pid), host: host || hostname(), touchedAtMs: statSync(file).mtimeMs }
      : undefined;
  } catch (error) {
    if (isMissing(error)) return undefined;
    throw error;
  }
}

/**
 * Locks the board against other managers, and returns the function that unlocks it. Fiveleaf's managers use an OS file
 * lock, which is atomic and never stale. The file with the process id is for 5chan-board-manager.
 */
export function lockBoard({ lock, guard }: BoardFiles): () => void {
  const unguard = takeLock(guard, 0);
  try {
    const holder = readHolder(lock);
    const isForeign = holder !== undefined && holder.host !== hostname();
    const isHeld = isForeign
      ? Date.now() - holder.touchedAtMs < FOREIGN_STALE_MS
      : holder !== undefined && holder.pid !== process.pid && couldHold(holder.pid, holder.touchedAtMs);
    if (!unguard || isHeld) {
      const who = holder ? ` (PID ${holder.pid}${isForeign ? ` on ${holder.host}` : ''})` : '';
      throw new FiveleafError('conflict', `Another board manager${who} is already running`);
    }
    rmSync(lock, { force: true });
    writeFileSync(lock, `${process.pid}\n${hostname()}`, { flag: 'wx' });
  } catch (error) {
    unguard?.();
    throw error;
  }

  const toucher = setInterval(() => {
    try {
      utimesSync(lock, new Date(), new Date());
    } catch {
      // The board has been removed, and its manager is about to be told.
    }
  }, TOUCH_EVERY_MS).unref();
  return () => {
    clearInterval(toucher);
    rmSync(lock, { force: true });
    unguard();
  };
}
