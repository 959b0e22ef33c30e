import { Option, type Command } from 'commander';
import { checkPostId } from '#shared/links/fivechan-ids';
import { FiveleafError } from '#shared/model/errors';
import { HIDEABLE_PARTS, type HideablePart } from '#shared/model/post';
import { formatThreadRef, parseBoardArgument, parseThreadArgument, resolveTarget } from '../arguments';
import { print, type OutputOptions } from '../output';
import { withCore } from '../session';

function deleteThread(address: string, options: OutputOptions): Promise<void> {
  const destination = parseThreadArgument(address);
  return withCore(async ({ api }) => {
    const target = await resolveTarget(api, destination, true);
    await api.call('archive.delete', target);
    print(options, { thread: formatThreadRef(target) }, () => 'Deleted the saved thread.');
  });
}

function hide(
  address: string,
  id: string,
  options: OutputOptions & { part: HideablePart; undo?: boolean },
): Promise<void> {
  const [destination, postId] = [parseBoardArgument(address), checkPostId(id)];
  return withCore(async ({ api }) => {
    const params = {
      ...(await resolveTarget(api, destination, true)),
      postId,
      part: options.part,
      hidden: !options.undo,
    };
    await api.call('archive.hide', params);
    print(
      options,
      { id, hidden: params.hidden },
      () => `The ${options.part} is ${params.hidden ? 'hidden' : 'shown again'}.`,
    );
  });
}

function block(address: string, id: string, options: OutputOptions): Promise<void> {
  const [destination, postId] = [parseBoardArgument(address), checkPostId(id)];
  return withCore(async ({ api }) => {
    const params = { ...(await resolveTarget(api, destination, true)), postId };
    const files =
      (await api.call('post.get', params))?.files.filter(({ kind, opaque }) => kind !== 'link' || opaque) ?? [];
    if (files.length === 0) throw new FiveleafError('not-found', 'No stored post with this id shows a file.');
    for (const file of files) await api.call('archive.block', { id: file.id });
    print(options, { id }, () => 'Deleted the file, and blocked it for good.');
  });
}

export function addArchiveDelete(archive: Command): void {
  archive
    .command('delete')
    .description('delete a saved thread, with the files that no other has')
    .argument('<thread>')
    .action(deleteThread);
  archive
    .command('hide')
    .description('hide a post from views, searches and exports')
    .argument('<board>')
    .argument('<id>')
    .addOption(new Option('--part <part>', 'what to hide').choices(HIDEABLE_PARTS).default('post'))
    .option('--undo', 'show it again')
    .action(hide);
  archive
    .command('block')
    .description('delete a post’s file, and never store it again')
    .argument('<board>')
    .argument('<id>')
    .action(block);
}
