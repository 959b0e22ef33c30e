import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { boardFiles } from '#common/manager-files/locations';
import { BoardState } from './board-state';
import { followClock } from './follow-clock';

const NOW = 1_800_000_000;
const HOUR = 3600;
const YEAR = 365 * 24 * HOUR;

/** A board with a thread that was archived an hour before `NOW`. Returns the function that starts a manager on it. */
function newBoard(): () => BoardState {
  const folder = mkdtempSync(path.join(tmpdir(), 'fiveleaf-clock-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const files = boardFiles(folder, 'tea.bso');
  mkdirSync(files.folder, { recursive: true });
  const start = (): BoardState => new BoardState(files, 'tea.bso', expect.unreachable);
  start().setTimers(new Map([['thread', NOW - HOUR]]));
  return start;
}

/** For how long the thread counts as archived, when a manager looks at that time. */
function ageAt(state: BoardState, now: number, jump: number = 0): number {
  followClock(state, now, jump);
  return now - (state.timers.get('thread') ?? NaN);
}

it('counts a night between runs, and trusts the timers of another manager', () => {
  const start = newBoard();
  expect(ageAt(start(), NOW)).toBe(HOUR);
  expect(ageAt(start(), NOW + 12 * HOUR)).toBe(13 * HOUR);
});

it('does not count a year between runs, and says so once', () => {
  const start = newBoard();
  ageAt(start(), NOW);
  expect(followClock(start(), NOW + YEAR, 0)).toContain('last ran 8760 hours ago');
  expect(followClock(start(), NOW + YEAR, 0)).toBeUndefined();
  expect(ageAt(start(), NOW + YEAR + HOUR)).toBe(2 * HOUR);
});

it('takes a jump once, in either direction', () => {
  const start = newBoard();
  const state = start();
  ageAt(state, NOW);
  expect(ageAt(state, NOW + YEAR, YEAR)).toBe(HOUR);
  expect(ageAt(start(), NOW + YEAR)).toBe(HOUR);
  expect(ageAt(state, NOW, -YEAR)).toBe(HOUR);
});

it('starts a countdown again if the clock was put back between runs', () => {
  const start = newBoard();
  ageAt(start(), NOW);
  ageAt(start(), NOW + YEAR);
  expect(ageAt(start(), NOW)).toBe(0);
  expect(ageAt(start(), NOW + HOUR)).toBe(HOUR);
});
