import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { setTimeout as delay } from 'node:timers/promises';

const ROUNDS = 15;
const ASKING_PAUSE_MS = 25;

/** The median milliseconds of each job. They take turns, so that a busy spell on the machine falls on all alike. */
export function medianTimes(jobs: (() => unknown)[]): number[] {
  const samples = jobs.map((): number[] => []);
  for (let round = -3; round < ROUNDS; round++) {
    jobs.forEach((job, index) => {
      const began = performance.now();
      job();
      // The first rounds only warm the compiler up.
      if (round >= 0) samples[index]?.push(performance.now() - began);
    });
  }
  return samples.map(median);
}

/** As `medianTimes`, for jobs that wait for another process. */
export async function medianWaits(jobs: (() => Promise<unknown>)[]): Promise<number[]> {
  const samples = jobs.map((): number[] => []);
  for (let round = -3; round < ROUNDS; round++) {
    for (const [index, job] of jobs.entries()) {
      const began = performance.now();
      await job();
      if (round >= 0) samples[index]?.push(performance.now() - began);
    }
  }
  return samples.map(median);
}

export function median(times: number[]): number {
  return times.toSorted((a, b) => a - b)[times.length >> 1] ?? NaN;
}

/** Prints one figure. A missed target makes the run fail. */
export function report(what: string, figure: string, target: string, isMet: boolean): void {
  console.log(`${isMet ? 'ok    ' : 'MISSED'}  ${what.padEnd(44)} ${figure}  (target: ${target})`);
  if (!isMet) process.exitCode = 1;
}

/** Prints a figure that has no target. */
export function note(what: string, figure: string): void {
  console.log(`        ${what.padEnd(44)} ${figure}`);
}

export async function timed(job: () => Promise<unknown>): Promise<number> {
  const began = performance.now();
  await job();
  return performance.now() - began;
}

/** Fails with a message if `work` takes longer than it ever should. */
export async function within<T>(seconds: number, what: string, work: Promise<T>): Promise<T> {
  const { promise: overdue, reject } = Promise.withResolvers<never>();
  const timer = setTimeout(() => reject(new Error(`Gave up after ${seconds} s on ${what}.`)), seconds * 1000);
  return Promise.race([work, overdue]).finally(() => clearTimeout(timer));
}

export async function until(condition: () => boolean | Promise<boolean>): Promise<void> {
  while (!(await condition())) await delay(25);
}

/** A process and its descendants, each with its resident kilobytes. */
function familyOf(pid: number): Map<number, number> {
  const table = execFileSync('ps', ['-A', '-o', 'pid=,ppid=,rss='], { encoding: 'utf8' });
  const rows = table.split('\n').map((row) => row.trim().split(/\s+/).map(Number));
  const family = new Set([pid]);
  for (const member of family) for (const [child = 0, parent] of rows) if (parent === member) family.add(child);
  return new Map(rows.flatMap(([each = 0, , kilobytes = 0]) => (family.has(each) ? [[each, kilobytes]] : [])));
}

/** The resident megabytes of a process and its descendants. Shared pages count once for each process. */
export function residentMegabytes(pid: number): number {
  return [...familyOf(pid).values()].reduce((sum, kilobytes) => sum + kilobytes / 1024, 0);
}

/** Adds up a figure from Linux's `/proc`, for a process and its descendants. Elsewhere it gives NaN. */
function fromProc(pid: number, file: string, read: (text: string) => number): number {
  if (process.platform !== 'linux') return NaN;
  return [...familyOf(pid).keys()].reduce((sum, each) => sum + read(readFileSync(`/proc/${each}/${file}`, 'utf8')), 0);
}

/** What the processes have written so far, to disk and sockets. */
export function writtenMegabytes(pid: number): number {
  return fromProc(pid, 'io', (text) => Number(/wchar: (\d+)/.exec(text)?.[1]) / 1e6);
}

export function cpuMilliseconds(pid: number): number {
  // The user and the system time, in hundredths of a second.
  return fromProc(pid, 'stat', (text) => {
    const [user = 0, system = 0] = text.slice(text.lastIndexOf(')')).split(' ').slice(12, 14).map(Number);
    return 10 * (user + system);
  });
}

/** Calls `ask` repeatedly while `work` runs. Returns the duration of the slowest `ask`, and that of `work`. */
export async function longestWait(
  ask: () => Promise<unknown>,
  work: () => Promise<unknown>,
  pauseMs: number = ASKING_PAUSE_MS,
): Promise<{ waitMs: number; workMs: number }> {
  let [waitMs, isDone] = [0, false];
  async function keepAsking(): Promise<void> {
    while (!isDone) {
      waitMs = Math.max(waitMs, await timed(ask));
      await delay(pauseMs);
    }
  }
  const [workMs] = await Promise.all([timed(work).finally(() => (isDone = true)), keepAsking()]);
  return { waitMs, workMs };
}
