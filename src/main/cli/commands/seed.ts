import type { Command } from 'commander';
import { FiveleafError } from '#shared/model/errors';
import { describeSeeding } from '#shared/model/seeding';
import { parseBoardArgument, resolveTarget } from '../arguments';
import { print, warn, type OutputOptions } from '../output';
import { describeReachability } from '../reachability';
import { withCore } from '../session';

function add(text: string, options: OutputOptions): Promise<void> {
  const argument = parseBoardArgument(text);
  return withCore(async ({ api }) => {
    const ref = await resolveTarget(api, argument);
    await api.call('seed.set', { ...ref, seeded: true });
    if (!(await api.call('node.status', {})).isResident)
      warn('A board is seeded only while Fiveleaf runs. On a server, keep `fiveleaf serve` running.');
    print(
      options,
      { board: ref.board },
      () => `Seeding ${ref.board}. \`fiveleaf seed list\` shows how far that has got.`,
    );
  });
}

function remove(text: string, options: OutputOptions): Promise<void> {
  const argument = parseBoardArgument(text);
  return withCore(async ({ api }) => {
    const ref = await resolveTarget(api, { ...argument, peers: [] });
    await api.call('seed.set', { ...ref, seeded: false });
    print(options, { board: ref.board }, () => `${ref.board} is no longer seeded, and its pages are erased.`);
  });
}

function list(text: string | undefined, options: OutputOptions): Promise<void> {
  const argument = text === undefined ? undefined : parseBoardArgument(text);
  return withCore(async ({ api }) => {
    const only = argument && (await resolveTarget(api, { ...argument, peers: [] })).board;
    if ((await api.call('node.status', {})).seeded.length > 0) await api.call('node.check', {});
    const seeds = (await api.call('boards.list', {})).flatMap(({ board, details, seeding, reachability }) =>
      seeding && (only ?? board) === board ? [{ board, title: details?.title, ...seeding, reachability }] : [],
    );
    if (only && seeds.length === 0) throw new FiveleafError('not-found', 'That board is not seeded here.');
    const lines = seeds.flatMap((seed) => [
      `${seed.board}  ${seed.title ?? ''}`,
      `  ${describeSeeding(seed)}`,
      ...describeReachability(seed.reachability),
    ]);
    print(options, { seeds }, () => lines.join('\n') || 'No board is seeded here.');
  });
}

export function addSeed(seed: Command): void {
  seed.command('add').description('keep a board’s pages, and relay its posts').argument('<board>').action(add);
  seed.command('remove').description('stop seeding a board, and erase its pages').argument('<board>').action(remove);
  seed.command('list').description('list the seeded boards, or show one').argument('[board]').action(list);
}
