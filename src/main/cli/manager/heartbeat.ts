import path from 'node:path';
import { FiveleafError } from '#shared/model/errors';
import type { ManagedBoard } from '#shared/model/manager';

/** About the longest delay that `setTimeout` takes. */
const MOST_SECONDS = 2_000_000;

export interface HeartbeatSettings {
  intervalSeconds: number;
  staleSeconds: number;
  threshold: number;
  file: string;
}

export interface Beat {
  lines: { isStale: boolean; text: string }[];
  /** Every board is running and has published lately. With no boards there is nothing wrong. */
  isHealthy: boolean;
  /** Every board has been stale for the threshold number of ticks. One stale board alone does not stop the manager. */
  isDead: boolean;
}

export function heartbeatSettings(env: NodeJS.ProcessEnv, logFolder: string): HeartbeatSettings {
  const read = (name: string, usual: number): number => {
    const value = Number(env[name] || usual);
    if (value > 0 && value <= MOST_SECONDS) return value;
    throw new FiveleafError('bad-input', `${name} must be a number above 0 and at most ${MOST_SECONDS}.`);
  };
  return {
    intervalSeconds: read('HEARTBEAT_INTERVAL_SECONDS', 300),
    staleSeconds: read('HEARTBEAT_STALE_UPDATE_SECONDS', 1800),
    threshold: read('HEARTBEAT_FAILURE_THRESHOLD', 3),
    file: env.HEARTBEAT_FILE || path.join(logFolder, 'heartbeat'),
  };
}

/** Returns the function to call at each tick. `now` is in Unix seconds. */
export function createHeartbeat({
  staleSeconds,
  threshold,
}: HeartbeatSettings): (boards: ManagedBoard[], now: number) => Beat {
  let staleTicks = new Map<string, number>();
  return (boards, now) => {
    const ticks = new Map<string, number>();
    const lines = boards.flatMap(({ board, updatedAt }) => {
      const age = Math.max(0, Math.round(now - updatedAt));
      const last = new Date(updatedAt * 1000).toISOString();
      const beat = { isStale: false, text: `[board ${board}] heartbeat — last update: ${last} (${age}s ago)` };
      if (age <= staleSeconds) return [beat];
      const count = (staleTicks.get(board) ?? 0) + 1;
      ticks.set(board, count);
      const text = `[board ${board}] no update events for ${age}s (stale tick ${count}/${threshold})`;
      return [beat, { isStale: true, text }];
    });
    staleTicks = ticks;
    return {
      lines,
      isHealthy: ticks.size === 0 && boards.every(({ state }) => state !== 'failed'),
      isDead: boards.length > 0 && boards.every(({ board }) => (ticks.get(board) ?? 0) >= threshold),
    };
  };
}
