import { Option, type Command } from 'commander';
import { formatBoard } from '#shared/links/place';
import { parsePace, SITE_KINDS, SITE_PACE, type NewSite, type SiteConfig } from '#shared/model/site';
import { parseSiteArgument } from '../arguments';
import { print, type OutputOptions } from '../output';
import { withCore } from '../session';

const toJson = ({ id, kind, url, mediaUrl, pace = SITE_PACE.usual, archiveOf }: SiteConfig): object => ({
  site: id,
  kind,
  url,
  mediaUrl,
  pace,
  archiveOf,
});

function add(url: string, { json, ...settings }: OutputOptions & Partial<NewSite>): Promise<void> {
  return withCore(async ({ api }) => {
    const found = await api.call('sites.find', { ...settings, url });
    const site = await api.call('sites.add', found.site);
    const board = found.linked && formatBoard(found.linked);
    const next = board ? `The linked board is ${board}.` : `A board there is ${site.id}/BOARD, or any link to it.`;
    print({ json }, { ...toJson(site), board }, () => `Added ${site.id}, of the kind ${site.kind}. ${next}`);
  });
}

function list(options: OutputOptions): Promise<void> {
  return withCore(async ({ api }) => {
    const sites = await api.call('sites.list', {});
    print(
      options,
      { sites: sites.map(toJson) },
      () =>
        sites
          .map(({ id, kind, mediaUrl, pace, archiveOf }) =>
            [id, kind, `files at ${mediaUrl}`, pace && `pace ${pace} s`, archiveOf && `archive of ${archiveOf}`]
              .filter(Boolean)
              .join('  '),
          )
          .join('\n') || 'No site has been added.',
    );
  });
}

function boards(given: string, options: OutputOptions): Promise<void> {
  const site = parseSiteArgument(given);
  return withCore(async ({ api }) => {
    const listed = (await api.call('sites.boards', { site })).map(({ board, title }) => ({
      board: `${site}/${board}`,
      title,
    }));
    print(
      options,
      { boards: listed },
      () => listed.map(({ board, title }) => `${board}  ${title}`).join('\n') || 'This site has no list of its boards.',
    );
  });
}

function remove(given: string, options: OutputOptions): Promise<void> {
  const site = parseSiteArgument(given);
  return withCore(async ({ api }) => {
    await api.call('sites.remove', { site });
    print(options, { site }, () => `${site} is no longer contacted. What is saved of it stays.`);
  });
}

export function addSite(site: Command): void {
  site
    .command('add')
    .description('let Fiveleaf read another imageboard')
    .argument('<url>', 'a link to the site, or to any of its boards or threads')
    .addOption(new Option('--kind <kind>', 'add it as this kind, without asking it').choices(SITE_KINDS))
    .option('--media-url <url>', 'where its files are, if not at the same address')
    .option(
      '--pace <seconds>',
      `the time between requests, from ${SITE_PACE.fastest} to ${SITE_PACE.slowest}`,
      parsePace,
    )
    .option('--archive-of <site>', 'for an archive, the site whose threads it keeps, if not 4chan')
    .action(add);
  site.command('list').description('list the added sites').action(list);
  site.command('boards').description('list a site’s boards').argument('<site>').action(boards);
  site.command('remove').description('stop reading a site').argument('<site>').action(remove);
}
