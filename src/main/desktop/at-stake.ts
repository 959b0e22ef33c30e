import { setTimeout as delay } from 'node:timers/promises';
import type { Dump } from '#shared/model/dump';
import { isUnderway, type OutboxEntry } from '#shared/model/outbox';
import type { Preferences } from '#shared/model/preferences';
import type { CoreConnection } from '#common/launch/core-connection';

/** Closing and quitting must not hang on a core that does not answer. */
const ASK_MS = 2_000;

/** What would stop with the app. */
export interface AtStake {
  boards: { title: string; isSeeded: boolean }[];
  /** Posts, deletions and moderations that are on their way or queued. */
  posts: number;
  /** Watched threads that can still get replies. */
  threads: number;
  whenClosed: Preferences['whenClosed'];
}

export interface Warning {
  message: string;
  detail: string;
}

function orElse<T>(answer: Promise<T> | undefined, fallback: T): Promise<T> {
  return Promise.race([answer?.catch(() => fallback) ?? fallback, delay(ASK_MS, fallback)]);
}

/** A running dump's first post may be in the outbox too, and counts once. */
function countPosts(outbox: readonly OutboxEntry[], dumps: readonly Dump[]): number {
  const running = dumps.filter(({ state }) => state === 'running');
  const single = outbox.filter(
    ({ key, status }) => isUnderway(status) && !running.some(({ sending }) => sending === key),
  );
  return running.reduce((sum, { posts }) => sum + posts.length, single.length);
}

export async function findAtStake(core: CoreConnection | undefined): Promise<AtStake> {
  // `fiveleaf serve` goes on hosting and sending without the app, but has no way to announce a reply.
  const ending = core?.contact.serving ? undefined : core?.api;
  const [boards, outbox, dumps, watched, settings] = await Promise.all([
    orElse(ending?.call('boards.list', {}), []),
    orElse(ending?.call('outbox.list', {}), []),
    orElse(ending?.call('dump.list', {}), []),
    orElse(core?.api.call('watch.list', {}), []),
    orElse(core?.api.call('settings.get', {}), undefined),
  ]);
  return {
    boards: boards
      .filter(({ hosting, seeding }) => seeding || hosting?.state === 'running' || hosting?.state === 'starting')
      .map(({ board, details, seeding }) => ({ title: details?.title ?? board, isSeeded: seeding !== undefined })),
    posts: countPosts(outbox, dumps),
    threads: watched.filter(({ state }) => state !== 'gone' && state !== 'archived').length,
    whenClosed: settings?.whenClosed ?? 'ask',
  };
}

/** A hosted board matters more, so the seeded ones are named only when there is none. */
function boardWarning(boards: AtStake['boards']): Warning {
  const until = 'until you start Fiveleaf again.';
  const hosted = boards.filter(({ isSeeded }) => !isSeeded);
  if (hosted.length === 0) {
    const seeded = boards.length === 1 ? `“${boards[0]?.title}”` : `${boards.length} boards`;
    return { message: `You stop seeding ${seeded} when you quit.`, detail: `Some readers may be cut off ${until}` };
  }
  const subject = hosted.length === 1 ? `“${hosted[0]?.title}” goes` : `Your ${hosted.length} boards go`;
  return {
    message: `${subject} offline when you quit.`,
    detail: `Nobody can post there, and no threads are archived or purged, ${until} Closing the window keeps it running.`,
  };
}

function postWarning(posts: number): Warning {
  return {
    message: posts === 1 ? 'A post is still on its way.' : `${posts} posts are still on their way.`,
    detail: 'Quitting stops the sending. What is not sent is kept for your next start.',
  };
}

/** What the user should know before quitting, if anything. */
export function quitWarning({ boards, posts }: AtStake): Warning | undefined {
  const warnings = [...(boards.length > 0 ? [boardWarning(boards)] : []), ...(posts > 0 ? [postWarning(posts)] : [])];
  if (warnings.length === 0) return undefined;
  return {
    message: warnings.map(({ message }) => message).join(' '),
    detail: warnings.map(({ detail }) => detail).join('\n\n'),
  };
}
