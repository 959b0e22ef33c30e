import { Argument, type Command } from 'commander';
import { formatBoard } from '#shared/links/place';
import { counted } from '#shared/model/counted';
import { messageOf } from '#shared/model/errors';
import type { MediaLevel } from '#shared/model/saved';
import { mediaOption, parseBoardArgument, resolveTarget } from '../arguments';
import { print, warn, type OutputOptions } from '../output';
import { withCore } from '../session';

function add(address: string, options: OutputOptions & { media: MediaLevel; offline?: boolean }): Promise<void> {
  const destination = parseBoardArgument(address);
  return withCore(async ({ api }) => {
    const target = await resolveTarget(api, destination, options.offline);
    if (!options.offline) {
      // A board that has never answered may be a mistyped address, which should not be followed for ever.
      if (!(await api.call('board.describe', target)).details) await api.call('board.refresh', target);
    }
    await api.call('archive.addBoard', { ...target, media: options.media });
    if (!options.offline) {
      await api
        .call('archive.catchUp', target)
        .catch((error: unknown) => warn(`${messageOf(error)} It is saved when it answers.`));
    }
    const { total: threads } = await api.call('archive.list', { board: target, limit: 1 });
    print(
      options,
      { board: formatBoard(target), media: options.media, threads },
      () => `Saved ${counted(threads, 'thread')}. New ones are saved while the window or “fiveleaf serve” runs.`,
    );
  });
}

function remove(address: string, options: OutputOptions): Promise<void> {
  const destination = parseBoardArgument(address);
  return withCore(async ({ api }) => {
    const target = await resolveTarget(api, destination, true);
    await api.call('archive.removeBoard', target);
    print(
      options,
      { board: formatBoard(target) },
      () => 'New threads of this board are no longer saved. The saved ones stay.',
    );
  });
}

function drop(address: string, what: 'files' | 'everything', options: OutputOptions): Promise<void> {
  const destination = parseBoardArgument(address);
  return withCore(async ({ api }) => {
    const target = await resolveTarget(api, destination, true);
    await api.call('archive.drop', { ...target, what });
    print(options, { board: formatBoard(target) }, () =>
      what === 'files'
        ? 'Deleted the board’s full files. Text and thumbnails stay.'
        : 'Deleted all that was saved of the board.',
    );
  });
}

export function addArchiveBoards(archive: Command): void {
  archive
    .command('add')
    .description('save every thread of a board, now and from now on')
    .argument('<board>')
    .addOption(mediaOption('which files to save').default('none'))
    .option('--offline', 'do not read the board now')
    .action(add);
  archive.command('remove').description('stop saving a board’s new threads').argument('<board>').action(remove);
  archive
    .command('drop')
    .description('delete a board’s full files, or all that is saved of it')
    .argument('<board>')
    .addArgument(new Argument('<what>').choices(['files', 'everything']))
    .action(drop);
}
