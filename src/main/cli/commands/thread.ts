import type { Command } from 'commander';
import { FiveleafError, messageOf } from '#shared/model/errors';
import type { Thread } from '#shared/model/thread';
import { addPeers, parseThread } from '../arguments';
import { print, warn, type OutputOptions } from '../output';
import { formatPost, postFormatter } from '../posts';
import { withCore } from '../session';

type ThreadState = 'live' | 'archived' | 'gone' | 'unreachable';

/** With `--offline` this is the state that was last seen. */
function stateOf({ gone, archived }: Thread, failed: boolean): ThreadState {
  if (gone) return 'gone';
  if (failed) return 'unreachable';
  return archived ? 'archived' : 'live';
}

function showThread(address: string, options: OutputOptions & { offline?: boolean }): Promise<void> {
  const { target, peers } = parseThread(address);
  return withCore(async ({ api }) => {
    let failure: unknown;
    if (!options.offline) {
      await addPeers(api, peers);
      await api.call('thread.refresh', target).catch((error: unknown) => (failure = error));
    }
    const { thread, posts } = await api.call('thread.get', target);
    if (!thread)
      throw failure ?? new FiveleafError('not-found', 'This thread is not stored. Read it once without --offline.');
    if (failure) warn(`${messageOf(failure)} This is the stored copy.`);
    if (!thread.complete && thread.replyCount > 0) warn('The thread’s replies have not been read yet.');
    const state = stateOf(thread, failure !== undefined);
    const toJson = await postFormatter(api, posts);
    // `saved` is about keeping a thread for good. What is stored here is a cache.
    print(options, { state, saved: false, posts: posts.map(toJson) }, () =>
      [...(state === 'live' ? [] : [`[${state}]`]), ...posts.map(formatPost)].join('\n\n'),
    );
  });
}

export function addThread(program: Command): void {
  program
    .command('thread')
    .description('print a thread, oldest post first')
    .argument('<thread>', 'BOARD/thread/ID, or a link')
    .option('--offline', 'show what is stored, without asking the network')
    .action(showThread);
}
