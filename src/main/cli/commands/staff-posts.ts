import { Option, type Command } from 'commander';
import { FiveleafError } from '#shared/model/errors';
import { POST_LISTS, type PostFilter, type StaffPost } from '#shared/model/moderation';
import { MODERATIONS, type Moderation } from '#shared/model/outbox';
import { parseBoardArgument, resolveTarget } from '../arguments';
import { addModerationOptions, moderateMany, type ModerationOptions } from '../moderate-many';
import { print } from '../output';
import { postFormatter } from '../posts';
import { withCore } from '../session';
import { formatTime, limitOption, readPages } from '../staff-lists';

interface Options extends ModerationOptions, Omit<PostFilter, 'newcomers'> {
  burst?: boolean;
  limit: number;
  apply?: Moderation;
}

function describe({ post, thread, state, reason, poster, reports = [] }: StaffPost): string {
  const head = [
    post.number === undefined ? post.id : `No.${post.number}`,
    formatTime(post.timestamp),
    thread ? `in ${thread.number === undefined ? thread.id : `No.${thread.number}`}` : 'thread',
    poster && `by ${poster.id} (${poster.standing}${poster.isBanned ? ', banned' : ''})`,
    state && `[${state}${reason ? `: ${reason}` : ''}]`,
  ];
  const content = [post.subject, post.text, ...post.files.map(({ url }) => url)].filter(Boolean).join('\n');
  const lines = [
    ...content.split('\n').map((line) => `| ${line}`),
    ...reports.map((each) => `Reported: ${each.reason}`),
  ];
  return [head.filter(Boolean).join('  '), ...lines].map((line) => line.replaceAll('\n', ' ')).join('\n  ');
}

function posts(board: string, options: Options): Promise<void> {
  const destination = parseBoardArgument(board);
  const { list, search, poster, apply: moderation } = options;
  if (!moderation && (options.allByPoster || options.reason !== undefined || options.days))
    throw new FiveleafError('bad-input', '--reason, --days and --all-by-poster need --apply.');
  if (moderation && list === 'recent' && !search?.trim() && !poster && !options.burst)
    throw new FiveleafError(
      'bad-input',
      `That would ${moderation} every post on the board. Add --search, --poster or --burst.`,
    );
  return withCore(async ({ api }) => {
    const target = await resolveTarget(api, destination);
    const burst = options.burst ? (await api.call('mod.summary', target)).burst : undefined;
    if (options.burst && !burst)
      throw new FiveleafError('not-found', 'The board has no burst of posts by new posters.');
    const filter = { list, search, poster, newcomers: burst?.span };
    if (moderation) return moderateMany(api, target, { moderation, filter }, options);
    const { items, hasMore } = await readPages(options.limit, (before) =>
      api.call('mod.posts', { ...target, filter, before }),
    );
    const format = await postFormatter(
      api,
      items.map(({ post }) => post),
    );
    print(
      options,
      { posts: items.map(({ post, ...facts }) => ({ ...format(post), ...facts })), hasMore },
      () =>
        [...items.map(describe), ...(hasMore ? ['There are more: raise --limit.'] : [])].join('\n\n') ||
        'No such posts.',
    );
  });
}

export function addStaffPosts(staff: Command): void {
  const command = staff
    .command('posts')
    .description('list a board’s posts as staff see them, or moderate all that match')
    .argument('<board>')
    .addOption(new Option('--list <list>', 'which posts').choices(POST_LISTS).default('recent'))
    .option('--search <text>', 'only those with this text or number')
    .option('--poster <id>', 'only those by the poster with this id')
    .option('--burst', 'only the latest burst of posts by new posters')
    .addOption(limitOption().conflicts('apply'))
    .addOption(new Option('--apply <action>', 'do this to all that match').choices(MODERATIONS));
  addModerationOptions(command).action(posts);
}
