import { InvalidArgumentError, type Command } from 'commander';
import { spellCovers } from '#shared/markup/excerpt';
import type { SearchHit } from '#shared/model/saved';
import { formatThreadRef, parseBoardArgument, parseCount, resolveTarget } from '../arguments';
import { print, warn, type OutputOptions } from '../output';
import { postFormatter } from '../posts';
import { withCore } from '../session';

const PAGE = 1000;

interface SearchOptions extends OutputOptions {
  board?: string;
  since?: number;
  until?: number;
  limit: number;
}

/** Gives Unix seconds for that time of a day, by the local clock. */
function dayAt(time: string): (text: string) => number {
  return (text) => {
    const date = new Date(`${text.trim()}T${time}`);
    if (date.toLocaleDateString('sv') === text.trim()) return date.getTime() / 1000;
    throw new InvalidArgumentError('A day is written like 2026-12-31.');
  };
}

const snippetText = ({ snippet }: SearchHit): string => spellCovers(snippet.map(({ text }) => text).join(''));

function search(typed: string[], options: SearchOptions): Promise<void> {
  const { since, until, limit } = options;
  const destination = options.board === undefined ? undefined : parseBoardArgument(options.board);
  return withCore(async ({ api }) => {
    const query = {
      words: typed.join(' '),
      since,
      until,
      board: destination && (await resolveTarget(api, destination, true)),
    };
    const hits: SearchHit[] = [];
    let before: number | undefined;
    do {
      const page = await api.call('archive.search', { ...query, before, limit: Math.min(PAGE, limit - hits.length) });
      hits.push(...page.hits);
      before = page.next;
    } while (before !== undefined && hits.length < limit);
    if (before !== undefined) warn(`These are the newest ${limit}. Raise --limit for more.`);
    const toJson = await postFormatter(
      api,
      hits.map(({ post }) => post),
    );
    const value = {
      hits: hits.map((hit) => ({
        ...toJson(hit.post),
        thread: formatThreadRef(hit.thread),
        snippet: snippetText(hit),
      })),
    };
    print(
      options,
      value,
      () =>
        hits
          .map((hit) => `${formatThreadRef(hit.thread)}  No.${hit.post.number ?? '?'}\n  ${snippetText(hit)}`)
          .join('\n') || 'No saved post matches.',
    );
  });
}

export function addArchiveSearch(archive: Command): void {
  archive
    .command('search')
    .description('search the saved posts, newest first')
    .argument('<words...>', 'all must occur; "a phrase" in quotes; or a post’s number')
    .option('--board <board>', 'only on this board')
    .option('--since <day>', 'only from this day on', dayAt('00:00:00'))
    .option('--until <day>', 'only up to and including this day', dayAt('23:59:59'))
    .option('--limit <count>', 'how many hits at most', parseCount, PAGE)
    .action(search);
}
