import { z } from 'zod';

/** The id of the site that all PKC boards belong to. */
export const FIVECHAN = '5chan';

const id = z.string().min(1).max(200);

export const boardRefSchema = z.object({ site: id, board: id });
export const threadRefSchema = boardRefSchema.extend({ thread: id });
/** A board, or one thread on it: what a view shows, and where a post goes. */
export const targetSchema = boardRefSchema.extend({ thread: id.optional() });

export type BoardRef = z.infer<typeof boardRefSchema>;
export type ThreadRef = z.infer<typeof threadRefSchema>;
export type Target = z.infer<typeof targetSchema>;

export function boardOf({ site, board }: BoardRef): BoardRef {
  return { site, board };
}

export function sameBoard(a: BoardRef, b: BoardRef): boolean {
  return a.site === b.site && a.board === b.board;
}

export function sameTarget(a: Target, b: Target): boolean {
  return sameBoard(a, b) && a.thread === b.thread;
}

/** A string that is equal for equal targets, for use as a map key. */
export function targetKey({ site, board, thread }: Target): string {
  return JSON.stringify([site, board, thread ?? '']);
}
