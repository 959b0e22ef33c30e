import { Option, type Command } from 'commander';
import type { ApiClient } from '#shared/api/client';
import { parseSiteAddress } from '#shared/links/site-address';
import { ALL_BOARDS, describeCompletion, SEARCH_FIELDS, type SearchField } from '#shared/model/archive-site';
import { counted } from '#shared/model/counted';
import { FiveleafError } from '#shared/model/errors';
import { boardOf, type BoardRef, type ThreadRef } from '#shared/model/refs';
import { formatThreadRef, parseCount, parseSiteArgument, parseThreadArgument, resolveTarget } from '../arguments';
import { print, warn, type OutputOptions } from '../output';
import { formatPost, postFormatter } from '../posts';
import { withCore } from '../session';

async function scopeOf(api: ApiClient, given: string): Promise<BoardRef> {
  const site = parseSiteArgument(given);
  const isSite = !site.includes('/') || (await api.call('sites.list', {})).some(({ id }) => id === site);
  return boardOf((!isSite && parseSiteAddress(given)?.place) || { site, board: ALL_BOARDS });
}

function search(
  given: string,
  typed: string[],
  options: OutputOptions & { in: SearchField; page: number },
): Promise<void> {
  const { in: field, page } = options;
  return withCore(async ({ api }) => {
    const query = { ...(await scopeOf(api, given)), field, words: typed.join(' '), page };
    const { hits, total, limit, hasMore } = await api.call('archiveSites.search', query);
    const toJson = await postFormatter(api, []);
    const listed = hits.map(({ thread, post }) => ({ ...toJson(post), thread: formatThreadRef(thread) }));
    print(
      options,
      { hits: listed, page, total, limit, hasMore },
      () =>
        hits.map(({ thread, post }) => `${formatThreadRef(thread)}\n${formatPost(post)}`).join('\n\n') ||
        (page === 1 ? 'No post matches.' : `There is no page ${page} of this search.`),
    );
    if (options.json) return;
    if (hasMore) warn(`${total ? `${counted(total, 'post')} match. ` : ''}For more, add --page ${page + 1}.`);
    else if (limit) warn(`${query.site} gives only the newest ${counted(limit, 'match', 'matches')}.`);
  });
}

async function onlyArchiveOf(api: ApiClient, ref: ThreadRef): Promise<string> {
  const archives = await api.call('archiveSites.list', boardOf(ref));
  if (archives.length === 1 && archives[0]) return archives[0];
  throw new FiveleafError(
    archives.length > 1 ? 'bad-input' : 'not-found',
    archives.length > 1
      ? `This board is kept by ${archives.join(' and ')}. Choose one with --from.`
      : 'No added archive keeps this board. Add one with “fiveleaf site add”.',
  );
}

function complete(address: string, options: OutputOptions & { from?: string }): Promise<void> {
  const destination = parseThreadArgument(address);
  return withCore(async ({ api }) => {
    const ref = await resolveTarget(api, destination, true);
    const archive = options.from === undefined ? await onlyArchiveOf(api, ref) : parseSiteArgument(options.from);
    const completion = await api.call('archiveSites.complete', { ...ref, archive });
    print(options, { thread: formatThreadRef(ref), ...completion }, () => describeCompletion(completion));
  });
}

export function addSiteArchives(site: Command): void {
  site
    .command('search')
    .description('search an archive site, newest first')
    .argument('<where>', 'the archive, or one of its boards')
    .argument('<words...>')
    .addOption(new Option('--in <field>', 'what to search; image takes an MD5').choices(SEARCH_FIELDS).default('text'))
    .option('--page <number>', 'which page of the results', parseCount, 1)
    .action(search);
  site
    .command('complete')
    .description('add to a saved thread the posts and files that an archive site has')
    .argument('<thread>', 'the saved thread, on its own site')
    .option('--from <site>', 'the archive, if several keep the board')
    .action(complete);
}
