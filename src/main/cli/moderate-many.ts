import { randomUUID } from 'node:crypto';
import { createInterface } from 'node:readline/promises';
import type { Command } from 'commander';
import type { ApiClient } from '#shared/api/client';
import { checkPostId } from '#shared/links/fivechan-ids';
import { counted } from '#shared/model/counted';
import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { noSuchPost, sayPosts, type Choice } from '#shared/model/moderation';
import { DEFAULT_BAN_DAYS } from '#shared/model/outbox';
import type { BoardRef } from '#shared/model/refs';
import { parseCount } from './arguments';
import { print, type OutputOptions } from './output';

export interface ModerationOptions extends OutputOptions {
  reason?: string;
  days?: number;
  allByPoster?: boolean;
  yes?: boolean;
}

export function addModerationOptions(command: Command): Command {
  return command
    .option('--reason <text>', 'a reason, which readers see unless the post is purged')
    .option('--days <number>', `how long a ban lasts (default: ${DEFAULT_BAN_DAYS})`, parseCount)
    .option('--all-by-poster', 'do it to every post by the same poster')
    .option('--yes', 'on a terminal, purge a thread or several posts without asking');
}

/** A post's id, or its number as in `12`, `No.12` or `>>12`. */
export function parsePost(text: string): string | number {
  const digits = /^(?:no\. ?|>>)?(\d{1,15})$/i.exec(text.trim())?.[1];
  return digits === undefined ? checkPostId(text.trim()) : Number(digits);
}

/** Posts with commas between them, and ranges of numbers, as in `12,20-25`. */
export function parsePosts(text: string): (string | number)[] {
  const posts = text.split(',').flatMap((part) => {
    const [, first, last] = /^\s*(\d{1,15})\s*-\s*(\d{1,15})\s*$/.exec(part)?.map(Number) ?? [];
    if (first === undefined || last === undefined) return parsePost(part);
    if (last < first) throw new FiveleafError('bad-input', `The range ${first}-${last} ends before it begins.`);
    return Array.from({ length: Math.min(last - first, LIMITS.selectedPosts) + 1 }, (_, index) => first + index);
  });
  if (posts.length <= LIMITS.selectedPosts) return posts;
  throw new FiveleafError('bad-input', `One command takes at most ${LIMITS.selectedPosts} posts.`);
}

/** Finds a number among all that staff may act on, which takes in removed posts and those that they have purged. */
export async function idForStaff(api: ApiClient, target: BoardRef, post: string | number): Promise<string> {
  if (typeof post === 'string') return post;
  // Lifting a ban is the one action that applies to a post in any state.
  const [step] = (await api.call('mod.select', { ...target, moderation: 'unban', posts: [post] })).steps;
  if (!step) throw new FiveleafError('not-found', noSuchPost(post));
  return step.id;
}

export async function idForReader(api: ApiClient, target: BoardRef, post: string | number): Promise<string> {
  if (typeof post === 'string') return post;
  const found = await api.call('post.seek', { ...target, number: post });
  if (!found) throw new FiveleafError('not-found', noSuchPost(post));
  return found.post.id;
}

/** A mistyped number could purge a regular's posts for good, so a person at a terminal is shown the count first. */
export async function confirmPurge(
  api: ApiClient,
  target: BoardRef,
  choice: Choice,
  { yes, allByPoster }: ModerationOptions,
): Promise<void> {
  if (choice.moderation !== 'purge' || yes || !process.stdin.isTTY || !process.stderr.isTTY) return;
  const selection = await api.call('mod.select', { ...target, ...choice, allByPoster });
  if (selection.threads === 0 && selection.replies <= 1) return;
  const { byRegulars, hasMore } = selection;
  const whose = byRegulars > 0 ? `, ${byRegulars} of them by regulars or staff` : '';
  const terminal = createInterface(process.stdin, process.stderr);
  const answer = await terminal
    .question(`This purges ${hasMore ? 'at least ' : ''}${sayPosts(selection)}${whose}, for good. Go on? [y/N] `)
    .catch(() => '');
  terminal.close();
  if (!/^y/i.test(answer.trim())) throw new FiveleafError('conflict', 'Nothing was purged.');
}

/** Applies one action to many posts, with progress on a terminal, and prints what it came to. */
export async function moderateMany(
  api: ApiClient,
  target: BoardRef,
  choice: Choice,
  options: ModerationOptions,
): Promise<void> {
  const { reason, days, allByPoster } = options;
  await confirmPurge(api, target, choice, options);
  const job = randomUUID();
  const all = { done: new Set<string>(), threads: 0, replies: 0 };
  const stopListening = api.onEvent((event) => {
    if (event.type === 'mod-progress' && event.job === job && process.stderr.isTTY)
      process.stderr.write(`\r${choice.moderation}: ${event.done} of ${event.total}\u001B[K`);
  });
  // A core that outlives this command would otherwise go on.
  const cancel = (): void => void api.call('mod.cancel', { job }).catch(() => undefined);
  process.once('SIGINT', cancel);
  try {
    for (let hasMore = true; hasMore;) {
      const outcome = await api.call('mod.apply', { ...target, ...choice, allByPoster, reason, days, job });
      const [failure] = outcome.failures;
      const fresh = outcome.done.filter((id) => !all.done.has(id));
      for (const id of fresh) all.done.add(id);
      if (failure) {
        const which = failure.number === undefined ? failure.id : `No.${failure.number}`;
        const count = `${counted(outcome.failures.length, 'post')} (${all.done.size} done)`;
        throw new FiveleafError('refused', `Refused for ${count}, such as ${which}: ${failure.reason}`);
      }
      // An action such as a ban leaves its posts in the choice, so the same ones would come again.
      if (outcome.hasMore && fresh.length === 0)
        throw new FiveleafError(
          'too-large',
          `Done for the newest ${all.done.size} posts, which is the most that ${choice.moderation} takes at once.`,
        );
      all.threads += outcome.threads;
      all.replies += outcome.replies;
      ({ hasMore } = outcome);
    }
  } finally {
    stopListening();
    process.off('SIGINT', cancel);
    if (process.stderr.isTTY) process.stderr.write('\r\u001B[K');
  }
  const what = choice.moderation.endsWith('ban') ? counted(all.done.size, 'poster') : sayPosts(all);
  const skipped = allByPoster ? 0 : new Set(choice.posts).size - all.done.size;
  const rest = skipped > 0 ? `. Gone, or in no need of it: ${counted(skipped, 'post')}` : '';
  print(options, { ...all, done: [...all.done] }, () =>
    all.done.size > 0 ? `Done: ${choice.moderation} ${what}${rest}` : `No post needed ${choice.moderation}.`,
  );
}
