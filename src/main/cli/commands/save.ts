import type { Command } from 'commander';
import type { ApiClient } from '#shared/api/client';
import { counted } from '#shared/model/counted';
import { FiveleafError } from '#shared/model/errors';
import type { ThreadRef } from '#shared/model/refs';
import type { MediaLevel } from '#shared/model/saved';
import { countedFiles } from '#shared/model/saved-wording';
import { mediaOption, withThreadOfPost, parseThreadArgument, resolveTarget } from '../arguments';
import { print, warn, type OutputOptions } from '../output';
import { withCore } from '../session';

const CLEAR_LINE = '\r\u001B[K';

/** Shows the progress of a save on one line of the terminal. Returns the function that stops showing it. */
function showProgress(api: ApiClient, ref: ThreadRef): () => void {
  if (!process.stderr.isTTY) return () => undefined;
  let isShown = true;
  process.stderr.write('Reading the thread…');
  const stop = api.onEvent((event) => {
    if (event.type !== 'archive') return;
    api.call('archive.get', ref).then(
      (saved) =>
        isShown &&
        saved?.missing &&
        process.stderr.write(`${CLEAR_LINE}Files: ${saved.files} of ${saved.files + saved.missing}`),
      () => undefined,
    );
  });
  return () => {
    isShown = false;
    stop();
    process.stderr.write(CLEAR_LINE);
  };
}

function save(address: string, options: OutputOptions & { media?: MediaLevel }): Promise<void> {
  const destination = parseThreadArgument(address);
  return withCore(async ({ api }) => {
    const saved = await withThreadOfPost(api, await resolveTarget(api, destination), (ref) =>
      api.call('archive.saveWhole', { ...ref, media: options.media }).finally(showProgress(api, ref)),
    );
    const { posts, files, missing, notShown, state, problem, failures } = saved;
    if (problem && !saved.complete)
      throw new FiveleafError('unreachable', `${problem} The replies will be saved once it answers.`);
    if (problem) warn(`${problem} The stored copy is saved.`);
    if (failures.length > 0) warn(`${counted(missing, 'file is', 'files are')} missing. Saving again tries once more.`);
    for (const { url, cause } of failures) warn(`${URL.parse(url)?.href ?? url}: ${cause}`);
    print(
      options,
      { posts, files, missing, state, ...(notShown > 0 && { notShown }), ...(failures.length > 0 && { failures }) },
      () => `Saved ${counted(posts, 'post')} and ${countedFiles(saved)}.`,
    );
  });
}

export function addSave(program: Command): void {
  program
    .command('save')
    .description('save a thread for good, and keep it up to date while Fiveleaf runs')
    .argument('<thread>', 'BOARD/thread/ID, or a link')
    .addOption(mediaOption('which of its files to save (default: as before, or else as in Settings)'))
    .action(save);
}
