import type { Command } from 'commander';
import { tokensWithCrossposts } from '#shared/markup/crossposts';
import { excerpt, spellCovers } from '#shared/markup/excerpt';
import { FiveleafError } from '#shared/model/errors';
import { noticesOf } from '#shared/model/post-notices';
import type { Thread } from '#shared/model/thread';
import { parseBoardArgument, resolveTarget } from '../arguments';
import { print, warn, type OutputOptions } from '../output';
import { formatStaffNote, postFormatter } from '../posts';
import { withCore } from '../session';

function formatThread({ op, replyCount, pinned, locked, archived }: Thread): string {
  const marks = [pinned && '[pinned]', locked && '[locked]', archived && '[archived]'];
  const title =
    spellCovers(excerpt(op.subject ? [{ type: 'text', text: op.subject }] : tokensWithCrossposts(op), 60)) ||
    noticesOf(op)[0];
  return [
    op.id,
    `No.${op.number ?? '?'}`,
    `${replyCount} ${replyCount === 1 ? 'reply' : 'replies'}`,
    ...marks,
    title,
    formatStaffNote(op),
  ]
    .filter(Boolean)
    .join('  ');
}

function catalog(address: string, options: OutputOptions & { offline?: boolean; archive?: boolean }): Promise<void> {
  const destination = parseBoardArgument(address);
  return withCore(async ({ api }) => {
    const target = await resolveTarget(api, destination, options.offline);
    if (!options.offline) await api.call('board.refresh', target);
    const archive = options.archive && !options.offline ? await api.call('board.archive', target) : [];
    const { board, threads: stored } = await api.call('board.get', target);
    const threads = options.archive ? stored.filter(({ archived }) => archived) : stored;
    const known = new Set(threads.map(({ op }) => op.id));
    const unread = archive.filter((id) => !known.has(id));
    if (!board.details)
      throw new FiveleafError('not-found', 'Nothing of this board is stored. Read it once without --offline.');
    if (board.details.leftOut) warn(board.details.leftOut);
    const toJson = await postFormatter(
      api,
      threads.map(({ op }) => op),
    );
    const listed = threads.map(({ op, replyCount, pinned, locked, archived }) => ({
      ...toJson(op),
      replyCount,
      pinned,
      locked,
      archived,
    }));
    const lines = (): string[] => [
      ...threads.map(formatThread),
      ...unread.map((id) => `${id}  [archived]  Not read yet`),
    ];
    print(
      options,
      { threads: listed, ...(options.archive && { unread }) },
      () => lines().join('\n') || `The board has no ${options.archive ? 'archived ' : ''}threads.`,
    );
  });
}

export function addCatalog(program: Command): void {
  program
    .command('catalog')
    .description('list a board’s threads in bump order')
    .argument('<board>')
    .option('--offline', 'show what is stored, without asking the network')
    .option('--archive', 'list only the archived threads, with those that a web site lists by number alone')
    .action(catalog);
}
