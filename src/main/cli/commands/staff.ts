import type { Command } from 'commander';
import { counted } from '#shared/model/counted';
import { nameActor, type Ban, type LogEntry } from '#shared/model/moderation';
import { parseBoardArgument, resolveTarget } from '../arguments';
import { parsePosts } from '../moderate-many';
import { print, type OutputOptions } from '../output';
import { withCore } from '../session';
import { formatTime, limitOption, readPages } from '../staff-lists';

type ListOptions = OutputOptions & { limit: number };

const NAMED_POSTS = 5;

const namePost = (id: string, number: number | undefined): string => (number === undefined ? id : `No.${number}`);
const line = (parts: (string | number | undefined)[]): string =>
  parts
    .filter(Boolean)
    .join('  ')
    .replace(/\s*\n\s*/g, ' ');
const listed = (lines: string[], hasMore: boolean, empty: string): string =>
  [...lines, ...(hasMore ? ['There are more: raise --limit.'] : [])].join('\n') || empty;

function describeEntry({ at, by, action, posts, until, reason }: LogEntry): string {
  const named = posts.slice(0, NAMED_POSTS).map(({ id, number }) => namePost(id, number));
  const what =
    posts.length > NAMED_POSTS ? `${counted(posts.length, 'post')}: ${named.join(', ')}, …` : named.join(', ');
  return line([
    formatTime(at),
    nameActor(by),
    action,
    what,
    until && `until ${formatTime(until)}`,
    reason && `“${reason}”`,
  ]);
}

function describeBan({ postId, number, poster, by, reason, until }: Ban): string {
  const given = `for ${namePost(postId, number)}, by ${nameActor(by)}`;
  return line([poster, `until ${formatTime(until)}`, given, reason && `“${reason}”`]);
}

function log(board: string, options: ListOptions): Promise<void> {
  const destination = parseBoardArgument(board);
  return withCore(async ({ api }) => {
    const target = await resolveTarget(api, destination);
    const { items, hasMore } = await readPages(options.limit, (before) => api.call('mod.log', { ...target, before }));
    print(options, { log: items, hasMore }, () =>
      listed(items.map(describeEntry), hasMore, 'Nothing has been moderated.'),
    );
  });
}

function bans(board: string, options: ListOptions): Promise<void> {
  const destination = parseBoardArgument(board);
  return withCore(async ({ api }) => {
    const target = await resolveTarget(api, destination);
    const { items, hasMore } = await readPages(options.limit, (before) => api.call('mod.bans', { ...target, before }));
    print(options, { bans: items, hasMore }, () => listed(items.map(describeBan), hasMore, 'Nobody is banned.'));
  });
}

function dismiss(board: string, text: string, options: OutputOptions): Promise<void> {
  const [destination, posts] = [parseBoardArgument(board), parsePosts(text)];
  return withCore(async ({ api }) => {
    await api.call('mod.dismiss', { ...(await resolveTarget(api, destination)), posts });
    print(options, { posts }, () => 'Those posts have no reports now.');
  });
}

function nickname(board: string, name: string, options: OutputOptions & { of?: string }): Promise<void> {
  const destination = parseBoardArgument(board);
  return withCore(async ({ api }) => {
    const target = await resolveTarget(api, destination);
    await api.call('mod.setNickname', { ...target, address: options.of?.trim(), nickname: name });
    const { nicknames } = await api.call('mod.summary', target);
    const lines = Object.entries(nicknames).map((entry) => line(entry));
    print(options, { nicknames }, () => listed(lines, false, 'Nobody has a nickname.'));
  });
}

export function addStaff(staff: Command): void {
  staff
    .command('log')
    .description('list who did what, newest first')
    .argument('<board>')
    .addOption(limitOption())
    .action(log);
  staff
    .command('bans')
    .description('list the bans in force; `fiveleaf mod BOARD NUMBER unban` lifts one')
    .argument('<board>')
    .addOption(limitOption())
    .action(bans);
  staff
    .command('dismiss')
    .description('drop the reports on posts')
    .argument('<board>')
    .argument('<posts>', 'ids or numbers, as in 12,20-25')
    .action(dismiss);
  staff
    .command('nickname')
    .description('set the name that the log shows for you; an empty one removes it')
    .argument('<board>')
    .argument('<name>')
    .option('--of <address>', 'as the owner, name someone else on the staff')
    .action(nickname);
}
