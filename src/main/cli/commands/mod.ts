import { Argument, type Command } from 'commander';
import type { ApiClient } from '#shared/api/client';
import { MODERATIONS, type Moderation } from '#shared/model/outbox';
import type { BoardRef } from '#shared/model/refs';
import { parseBoardArgument, resolveTarget } from '../arguments';
import {
  addModerationOptions,
  confirmPurge,
  idForStaff,
  moderateMany,
  parsePosts,
  type ModerationOptions,
} from '../moderate-many';
import { print } from '../output';
import { sendAndWait } from '../send-and-wait';
import { withCore } from '../session';

async function isSetAside(api: ApiClient, target: BoardRef, id: string): Promise<boolean> {
  const board = (await api.call('boards.list', {})).find((each) => each.board === target.board);
  return board?.hosting !== undefined && (await api.call('hosting.setAside', target)).some((entry) => entry.id === id);
}

function moderate(board: string, text: string, moderation: Moderation, options: ModerationOptions): Promise<void> {
  const [destination, posts] = [parseBoardArgument(board), parsePosts(text)];
  return withCore(async (core) => {
    const target = await resolveTarget(core.api, destination);
    const [only, ...others] = posts;
    if (only === undefined || others.length > 0 || options.allByPoster)
      return moderateMany(core.api, target, { moderation, posts }, options);
    const postId = await idForStaff(core.api, target, only);
    const { reason, days } = options;
    if (moderation === 'purge' && (await isSetAside(core.api, target, postId)))
      await core.api.call('hosting.purgeSetAside', { ...target, ids: [postId] });
    else {
      await confirmPurge(core.api, target, { moderation, posts: [postId] }, options);
      await sendAndWait(core, () => core.api.call('outbox.moderate', { ...target, postId, moderation, reason, days }));
    }
    // Refresh so that a purged post leaves this node's cache too. The moderation stands even if the refresh fails.
    await core.api.call('board.refresh', target).catch(() => null);
    print(options, { id: postId }, () => `Done: ${moderation} ${typeof only === 'number' ? `No.${only}` : postId}`);
  });
}

export function addMod(program: Command): void {
  const command = program
    .command('mod')
    .description('moderate posts on a board where you have a role')
    .argument('<board>')
    .argument('<id>', 'the post’s id or number, or several, as in 12,20-25')
    .addArgument(new Argument('<action>', 'what to do').choices(MODERATIONS));
  addModerationOptions(command).action(moderate);
}
