import type { Rectangle } from 'electron';
import { z } from 'zod';
import { readJsonFile, writeJsonFile } from '#common/disk/json-file';
import { ZOOM } from './zoom';

export const USUAL_SIZE = { width: 1200, height: 800 };
/** This much of the window's top must be on a screen, to drag it by. */
const GRIP = { width: 100, height: 30 };

const stateSchema = z.object({
  /** The window's bounds when it is not maximised. */
  bounds: z.object({ x: z.int32(), y: z.int32(), width: z.int32().min(1), height: z.int32().min(1) }).optional(),
  maximized: z.boolean(),
  zoom: z.number().min(ZOOM.least).max(ZOOM.most),
});

export type WindowState = z.infer<typeof stateSchema>;

const DEFAULTS: WindowState = { maximized: false, zoom: ZOOM.usual };

export function readWindowState(file: string): WindowState {
  try {
    // Parsed again to drop unknown keys, which must not become options of the window.
    return stateSchema.parse(readJsonFile(file, z.unknown()));
  } catch {
    return { ...DEFAULTS };
  }
}

export function writeWindowState(file: string, state: WindowState): void {
  try {
    writeJsonFile(file, state);
  } catch (error) {
    console.error('The window’s place was not saved:', error);
  }
}

function overlap(start: number, length: number, otherStart: number, otherLength: number): number {
  return Math.min(start + length, otherStart + otherLength) - Math.max(start, otherStart);
}

/** Where to open, given the screens' work areas. With no position, Electron centres the window. */
export function placeOn(areas: readonly Rectangle[], bounds: Rectangle | undefined): Partial<Rectangle> {
  if (!bounds) return USUAL_SIZE;
  const { x, y, width, height } = bounds;
  const isWithinReach = areas.some(
    (area) => overlap(x, width, area.x, area.width) >= GRIP.width && overlap(y, GRIP.height, area.y, area.height) > 0,
  );
  if (!isWithinReach) return USUAL_SIZE;
  // The window may span screens, but not be larger than all of them together.
  const right = Math.max(...areas.map((area) => area.x + area.width));
  const bottom = Math.max(...areas.map((area) => area.y + area.height));
  const left = Math.min(...areas.map((area) => area.x));
  const top = Math.min(...areas.map((area) => area.y));
  return { x, y, width: Math.min(width, right - left), height: Math.min(height, bottom - top) };
}
