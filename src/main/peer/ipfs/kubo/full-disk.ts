import { statfs } from 'node:fs/promises';
import { setTimeout as delay } from 'node:timers/promises';

/** Enough free disk space for Kubo to start. */
const ROOM_BYTES = 8 * 1024 * 1024;
const LOOK_MS = 1_000;

/** Kubo passes on the system's message for a full disk: first that of Unix, then that of Windows. */
export function tellsOfFullDisk(message: string): boolean {
  return /no space left on device|not enough space on the disk/.test(message);
}

export async function whenThereIsRoom(folder: string, signal: AbortSignal): Promise<void> {
  for (;;) {
    await delay(LOOK_MS, undefined, { signal });
    const { bavail, bsize } = await statfs(folder);
    if (bavail * bsize >= ROOM_BYTES) return;
  }
}
