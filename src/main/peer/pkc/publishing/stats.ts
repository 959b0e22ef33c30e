import { giveWay } from '#common/async/slices';
import { activityOf, type Activity } from '../database/updates-table';
import type { BoardTables } from '../internals';
import { PERIODS } from './orders';

/** Counting takes a pass over the whole board, so a board with more posts and votes than this reuses its counts. */
const ALWAYS_COUNTED = 500;
const REUSED_SECONDS = 60;

/** A board's posts and posters in each period, which 5chan's front page shows and pkc-js 0.0.23 requires. */
export class Stats {
  #last: { counts: Record<string, number>; size: number; at: number } | undefined;

  async counts(tables: BoardTables, now: number): Promise<Record<string, number>> {
    const last = this.#last;
    if (last && last.size > ALWAYS_COUNTED && Math.abs(now - last.at) < REUSED_SECONDS) return last.counts;
    const times: Record<Activity['kind'], number[]> = { thread: [], reply: [], vote: [] };
    const lastSeen = new Map<string, number>();
    for (const batch of activityOf(tables)) {
      for (const { kind, poster, timestamp } of batch) {
        times[kind].push(timestamp);
        lastSeen.set(poster, Math.max(timestamp, lastSeen.get(poster) ?? 0));
      }
      await giveWay();
    }
    const counts: Record<string, number> = {};
    const counted = { ActiveUserCount: [...lastSeen.values()], PostCount: times.thread, ReplyCount: times.reply };
    for (const [name, timestamps] of Object.entries(counted))
      for (const [period, seconds] of Object.entries(PERIODS))
        counts[period + name] = timestamps.reduce((sum, time) => sum + Number(time >= now - seconds), 0);
    this.#last = { counts, size: times.thread.length + times.reply.length + times.vote.length, at: now };
    return counts;
  }
}
