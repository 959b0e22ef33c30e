import path from 'node:path';
import Sqlite from 'better-sqlite3';
import type { FiveleafNode } from './node';

export const replyTo = (thread: string, content: string) => ({ parentCid: thread, postCid: thread, content });

/** Has the board believe that it took all its posts earlier. Two days make regulars of their posters. */
export function agePosts(host: FiveleafNode, board: string, seconds = 2 * 86_400): void {
  const db = new Sqlite(path.join(host.home, 'pkc', 'communities', board));
  db.prepare('UPDATE comments SET insertedAt = insertedAt - ?').run(seconds);
  db.close();
}

/** Runs `count` jobs, `width` at a time. */
export async function inWaves<T>(count: number, width: number, job: (index: number) => Promise<T>): Promise<T[]> {
  const results: T[] = [];
  while (results.length < count) {
    const wave = Array.from({ length: Math.min(width, count - results.length) }, (_, at) => job(results.length + at));
    results.push(...(await Promise.all(wave)));
  }
  return results;
}
