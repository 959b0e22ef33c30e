import { Argument, type Command } from 'commander';
import { parseBoardArgument, resolveTarget } from '../arguments';
import { print, type OutputOptions } from '../output';
import { withCore } from '../session';

function sorts(text: string, wanted: 'preset' | 'all' | undefined, options: OutputOptions): Promise<void> {
  const argument = parseBoardArgument(text);
  return withCore(async ({ api }) => {
    const ref = await resolveTarget(api, argument, true);
    const settings = await api.call('hosting.settings', ref);
    const allSorts = wanted ? wanted === 'all' : settings.allSorts;
    if (wanted) await api.call('hosting.edit', { ...ref, settings: { ...settings, allSorts } });
    print(options, { board: ref.board, sorts: allSorts ? 'all' : 'preset' }, () =>
      allSorts
        ? `${ref.board} publishes every sort, such as hot, top and best.`
        : `${ref.board} publishes its threads in bump order, and their replies by date.`,
    );
  });
}

export function addBoardSorts(board: Command): void {
  board
    .command('sorts')
    .description('show or set which sorts a board of yours publishes')
    .argument('<board>')
    .addArgument(new Argument('[sorts]', 'those of 5chan’s preset, or all').choices(['preset', 'all']))
    .action(sorts);
}
