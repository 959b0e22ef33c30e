import type { Command } from 'commander';
import type { ApiClient } from '#shared/api/client';
import { FiveleafError, messageOf, toProblem } from '#shared/model/errors';
import { boardOf, FIVECHAN } from '#shared/model/refs';
import { threadState } from '#shared/model/thread';
import { formatThreadRef, withThreadOfPost, parseThreadArgument, resolveTarget } from '../arguments';
import { print, warn, type OutputOptions } from '../output';
import { formatPost, postFormatter } from '../posts';
import { readStored, withCore } from '../session';

async function showThread(address: string, options: OutputOptions & { offline?: boolean }): Promise<void> {
  const destination = parseThreadArgument(address);
  /** Returns the function that prints what it has read. */
  async function read(api: ApiClient): Promise<() => void> {
    let target = await resolveTarget(api, destination, options.offline);
    let failure: unknown;
    if (!options.offline) {
      await withThreadOfPost(api, target, (ref) => api.call('thread.refresh', (target = ref))).catch(
        (error: unknown) => (failure = error),
      );
    }
    const { thread, posts } = await api.call('thread.get', target);
    const isLost = !options.offline && (!thread || thread.gone);
    const copies = (isLost ? await api.call('archiveSites.list', boardOf(target)) : []).map((site) =>
      formatThreadRef({ ...target, site }),
    );
    const hint = copies.length > 0 && `An archive may have a copy: ${copies.join(' or ')}`;
    if (!thread && hint) throw new FiveleafError(toProblem(failure).code, `${messageOf(failure)} ${hint}`);
    if (!thread)
      throw failure ?? new FiveleafError('not-found', 'This thread is not stored. Read it once without --offline.');
    // With `--offline` this is the state that was last seen.
    const state = threadState(thread, failure !== undefined);
    const toJson = await postFormatter(api, posts);
    const unsigned = target.site !== FIVECHAN;
    const marks = [state !== 'live' && state, unsigned && 'unsigned'].filter(Boolean).map((mark) => `[${mark}]`);
    return () => {
      if (failure) warn(`${messageOf(failure)} This is the stored copy.`);
      if (hint) warn(hint);
      if (!thread.complete && thread.replyCount > 0) warn('The thread’s replies have not been read yet.');
      print(options, { state, saved: thread.saved, ...(unsigned && { unsigned }), posts: posts.map(toJson) }, () =>
        [...marks, ...posts.map(formatPost)].join('\n\n'),
      );
    };
  }
  const show = await (options.offline ? readStored(read) : withCore(({ api }) => read(api)));
  show();
}

export function addThread(program: Command): void {
  program
    .command('thread')
    .description('print a thread, oldest post first')
    .argument('<thread>', 'BOARD/thread/ID, or a link')
    .option('--offline', 'show what is stored, without asking the network')
    .action(showThread);
}
