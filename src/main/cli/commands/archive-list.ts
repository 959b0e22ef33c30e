import type { Command } from 'commander';
import { formatBoard } from '#shared/links/place';
import { spellCovers } from '#shared/markup/excerpt';
import { threadTitle } from '#shared/markup/thread-title';
import { counted } from '#shared/model/counted';
import { formatBytes } from '#shared/model/limits';
import { FIVECHAN } from '#shared/model/refs';
import type { SavedThread } from '#shared/model/saved';
import { formatThreadRef, parseBoardArgument, resolveTarget } from '../arguments';
import { print, type OutputOptions } from '../output';
import { withCore } from '../session';

function formatSaved({ ref, op, state, posts, missing, bytes, note, checkedAt }: SavedThread): string {
  const facts = [
    checkedAt === undefined ? 'imported' : state,
    ref.site !== FIVECHAN && 'unsigned',
    counted(posts, 'post'),
    formatBytes(bytes),
    missing > 0 && `${counted(missing, 'file')} missing`,
    note,
  ];
  return `${formatThreadRef(ref)}\n  ${`${spellCovers(threadTitle(op))} (${facts.filter(Boolean).join(', ')})`.replaceAll('\n', ' ')}`;
}

function list(options: OutputOptions & { board?: string }): Promise<void> {
  const destination = options.board === undefined ? undefined : parseBoardArgument(options.board);
  return withCore(async ({ api }) => {
    const board = destination && (await resolveTarget(api, destination, true));
    const { threads } = await api.call('archive.list', { board });
    const whole = (await api.call('archive.summary', {})).boards.filter(({ media }) => media);
    const value = {
      threads: threads.map(
        ({ ref, op, posts, state, media, files, missing, notShown, bytes, savedAt, checkedAt, note }) => ({
          thread: formatThreadRef(ref),
          subject: op.subject ?? '',
          posts,
          state,
          media,
          files,
          missing,
          ...(notShown > 0 && { notShown }),
          bytes,
          savedAt,
          checkedAt: checkedAt ?? null,
          note,
          ...(ref.site !== FIVECHAN && { unsigned: true }),
        }),
      ),
      boards: whole.map((each) => ({ board: formatBoard(each), media: each.media })),
    };
    print(
      options,
      value,
      () =>
        [
          ...threads.map(formatSaved),
          ...whole.map((each) => `Saving every thread of ${formatBoard(each)} (media: ${each.media}).`),
        ].join('\n') || 'Nothing is saved.',
    );
  });
}

export function addArchiveList(archive: Command): void {
  archive
    .command('list')
    .description('list the saved threads, newest first')
    .option('--board <board>', 'only those of this board')
    .action(list);
}
