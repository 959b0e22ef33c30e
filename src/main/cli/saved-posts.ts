import { Option, type Command } from 'commander';
import type { ApiClient } from '#shared/api/client';
import { FiveleafError } from '#shared/model/errors';
import type { PlainPost, TextChoice } from '#shared/model/plain-text';
import type { Target, ThreadRef } from '#shared/model/refs';
import { comparePosts } from '#shared/model/thread';
import { resolveTarget, type TargetArgument } from './arguments';
import type { OutputOptions } from './output';

export interface TextOptions extends OutputOptions {
  greentext: boolean;
  onlyGreentext?: boolean;
  quotes: boolean;
}

/** Adds the argument and the options that choose which saved text to use. */
export function addTextOptions(command: Command): Command {
  return command
    .argument('<board-or-thread>', 'a saved thread, or a board for all its saved threads')
    .option('--no-greentext', 'leave out the lines of greentext')
    .option('--no-quotes', 'leave out the links to posts and boards, such as >>123')
    .addOption(new Option('--only-greentext', 'leave out everything else').conflicts('greentext'));
}

async function threadsOf(api: ApiClient, { thread, ...board }: Target): Promise<ThreadRef[]> {
  if (thread !== undefined) return [{ ...board, thread }];
  const { threads } = await api.call('archive.list', { board });
  if (threads.length === 0) throw new FiveleafError('not-found', 'No thread of this board is saved.');
  return threads.toSorted((a, b) => comparePosts(a.op, b.op)).map(({ ref }) => ref);
}

/** Yields saved posts, oldest first. Each thread is a separate call, since a board may not fit in one message. */
export async function* savedPosts(
  api: ApiClient,
  destination: TargetArgument<Target>,
  { greentext, onlyGreentext, quotes }: TextOptions,
): AsyncGenerator<PlainPost & { thread: ThreadRef }> {
  const choice: TextChoice = { greentext: onlyGreentext ? 'only' : greentext ? 'with' : 'without', quotes };
  for (const thread of await threadsOf(api, await resolveTarget(api, destination, true))) {
    for (const post of await api.call('archive.text', { ...thread, ...choice })) yield { ...post, thread };
  }
}
