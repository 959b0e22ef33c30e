import { renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { FiveleafNode } from './node';

export const YEAR_MS = 365 * 24 * 60 * 60 * 1000;

/** Sets how far ahead the node's clock is. Call it once before the node starts. SQLite's own clock does not move. */
export function shiftClock(node: FiveleafNode, milliseconds: number): void {
  const file = path.join(node.home, 'clock-shift');
  writeFileSync(`${file}.new`, String(milliseconds));
  renameSync(`${file}.new`, file);
  node.variables.CLOCK_SHIFT_FILE = file;
  node.variables.NODE_OPTIONS = `--import ${new URL('shifted-clock.ts', import.meta.url).href}`;
}
