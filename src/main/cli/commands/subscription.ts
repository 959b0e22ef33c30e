import type { Command } from 'commander';
import { formatBoard } from '#shared/links/place';
import { parseBoardArgument, resolveTarget } from '../arguments';
import { print, type OutputOptions } from '../output';
import { withCore } from '../session';

function set(text: string, subscribed: boolean, options: OutputOptions): Promise<void> {
  const argument = parseBoardArgument(text);
  return withCore(async ({ api }) => {
    const given = formatBoard(argument.target);
    // An imported subscription is stored under its name or code, which may no longer resolve.
    const isStored = (await api.call('subscriptions.list', {})).some(({ address }) => address === given);
    const board = isStored ? given : formatBoard(await resolveTarget(api, argument, !subscribed));
    await api.call('subscriptions.set', { address: board, subscribed });
    print(options, { board, subscribed }, () => `${subscribed ? 'Subscribed to' : 'Not subscribed to'} ${board}.`);
  });
}

async function list(options: OutputOptions): Promise<void> {
  const stored = await withCore(({ api }) => api.call('subscriptions.list', {}));
  const subscriptions = stored.map(({ address, board }) => ({ board: address, title: board?.details?.title }));
  print(
    options,
    { subscriptions },
    () => subscriptions.map(({ board, title = '' }) => `${board}  ${title}`.trim()).join('\n') || 'No subscriptions.',
  );
}

export function addSubscription(group: Command): void {
  group
    .command('add')
    .description('subscribe to a board, on 5chan or on an added site')
    .argument('<board>')
    .action((text: string, options: OutputOptions) => set(text, true, options));
  group
    .command('remove')
    .description('end a subscription')
    .argument('<board>')
    .action((text: string, options: OutputOptions) => set(text, false, options));
  group.command('list').description('list the subscribed boards').action(list);
}
