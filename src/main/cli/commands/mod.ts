import { Argument, type Command } from 'commander';
import type { ApiClient } from '#shared/api/client';
import { checkPostId } from '#shared/links/fivechan-ids';
import { DEFAULT_BAN_DAYS, MODERATIONS, type Moderation } from '#shared/model/outbox';
import type { BoardRef } from '#shared/model/refs';
import { parseBoardArgument, parseCount, resolveTarget } from '../arguments';
import { print, type OutputOptions } from '../output';
import { sendAndWait } from '../send-and-wait';
import { withCore } from '../session';

async function isSetAside(api: ApiClient, target: BoardRef, id: string): Promise<boolean> {
  const board = (await api.call('boards.list', {})).find((each) => each.board === target.board);
  return board?.hosting !== undefined && (await api.call('hosting.setAside', target)).some((entry) => entry.id === id);
}

function moderate(
  board: string,
  id: string,
  moderation: Moderation,
  options: OutputOptions & { reason?: string; days?: number },
): Promise<void> {
  const destination = parseBoardArgument(board);
  const postId = checkPostId(id.trim());
  return withCore(async (core) => {
    const target = await resolveTarget(core.api, destination);
    const { reason, days } = options;
    if (moderation === 'purge' && (await isSetAside(core.api, target, postId)))
      await core.api.call('hosting.purgeSetAside', { ...target, ids: [postId] });
    else
      await sendAndWait(core, () => core.api.call('outbox.moderate', { ...target, postId, moderation, reason, days }));
    // Refresh so that a purged post leaves this node's cache too. The moderation stands even if the refresh fails.
    await core.api.call('board.refresh', target).catch(() => null);
    print(options, { id: postId }, () => `Done: ${moderation} ${postId}`);
  });
}

export function addMod(program: Command): void {
  program
    .command('mod')
    .description('moderate a post on a board where you have a role')
    .argument('<board>')
    .argument('<id>', 'the post’s id')
    .addArgument(new Argument('<action>', 'what to do').choices(MODERATIONS))
    .option('--reason <text>', 'a reason, which readers see')
    .option('--days <number>', `how long a ban lasts (default: ${DEFAULT_BAN_DAYS})`, parseCount)
    .action(moderate);
}
