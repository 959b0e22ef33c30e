import { formatBytes, LIMITS } from '#shared/model/limits';
import { formatProgress, type Progress } from '#shared/model/progress';
import { orAbort } from './deadlines';

export type TransferRules = Record<'silenceSeconds' | 'lowestBytesPerSecond' | 'rateSeconds', number>;

/** Why a transfer was given up, and over how many seconds that was seen. */
export type Stall = { cause: 'silence'; seconds: number } | { cause: 'rate'; seconds: number; lowest: number };

/** Tells a watch of bytes that have moved. For `graceSeconds`, it then expects no more. */
export type Moved = (bytes: number, graceSeconds?: number) => void;

export interface Headway {
  signal: AbortSignal;
  moved: Moved;
}

export interface HeadwayOptions {
  stalled(stall: Stall, bytes: number): Error;
  /** The wait for the first byte, if it differs from the silence that is allowed later. */
  firstSeconds?: number;
  rules?: TransferRules;
  /** Joined with the signal that the work is given. */
  signal?: AbortSignal;
}

/** On a crowded link, a transfer is too slow only with less than this part of an equal share. */
const LEAST_SHARE = 1 / 4;

/** The bytes that the transfers of this process have moved, and those of the transfers that are open and have moved. */
const link = { bytes: 0, users: new Set<object>() };

/** The usual rules, for a transfer whose bytes can be seen only in large steps. */
export function withSilence(silenceSeconds: number): TransferRules {
  const rateSeconds = (silenceSeconds * LIMITS.rateSeconds) / LIMITS.silenceSeconds;
  return { silenceSeconds, rateSeconds, lowestBytesPerSecond: LIMITS.lowestBytesPerSecond };
}

/** Completes a sentence that begins with the transfer's name. */
export function describeStall(stall: Stall, progress: Progress): string {
  const how =
    stall.cause === 'silence'
      ? `stood still for ${stall.seconds} seconds`
      : `was slower than ${formatBytes(stall.lowest)} a second for ${stall.seconds} seconds`;
  return `${how}, after ${formatProgress(progress)}`;
}

/**
 * Runs a transfer for as long as it makes headway. It fails with `stalled()` on silence or below the lowest rate, even
 * if the work ignores its signal. Transfers that share a slow link have to meet the rate together, not each alone.
 */
export async function withHeadway<T>(options: HeadwayOptions, work: (headway: Headway) => Promise<T>): Promise<T> {
  const { silenceSeconds, rateSeconds, lowestBytesPerSecond: lowest } = options.rules ?? LIMITS;
  const watch = new AbortController();
  let [bytes, isOver] = [0, false];
  let silenceTimer: NodeJS.Timeout | undefined;
  let rateTimer: NodeJS.Timeout | undefined;
  const fail = (stall: Stall): void => watch.abort(options.stalled(stall, bytes));

  function expectByte(seconds: number): void {
    clearTimeout(silenceTimer);
    silenceTimer = setTimeout(() => fail({ cause: 'silence', seconds: Math.ceil(seconds) }), seconds * 1000);
  }

  function measureRate(graceSeconds: number): void {
    const before = { own: bytes, all: link.bytes, users: link.users.size };
    const judge = (): void => {
      const [own, all, needed] = [bytes - before.own, link.bytes - before.all, lowest * rateSeconds];
      const users = Math.max(before.users, link.users.size);
      const isCrowdedOut = all >= needed && own >= (LEAST_SHARE * all) / users;
      if (own >= needed || isCrowdedOut) measureRate(0);
      else fail({ cause: 'rate', seconds: rateSeconds, lowest });
    };
    clearTimeout(rateTimer);
    rateTimer = setTimeout(judge, (rateSeconds + graceSeconds) * 1000);
  }

  const moved: Moved = (count, graceSeconds = 0) => {
    if (isOver || count <= 0) return;
    if (bytes === 0 || graceSeconds > 0) measureRate(graceSeconds);
    bytes += count;
    link.bytes += count;
    link.users.add(watch);
    expectByte(silenceSeconds + graceSeconds);
  };

  expectByte(options.firstSeconds ?? silenceSeconds);
  const signal = options.signal ? AbortSignal.any([options.signal, watch.signal]) : watch.signal;
  try {
    return await orAbort(work({ signal, moved }), watch.signal);
  } finally {
    isOver = true;
    link.users.delete(watch);
    clearTimeout(silenceTimer);
    clearTimeout(rateTimer);
  }
}
