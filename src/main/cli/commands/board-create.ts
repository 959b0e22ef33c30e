import { Option, type Command } from 'commander';
import { CHALLENGE_KINDS, type NewBoard } from '#shared/model/board';
import { print, type OutputOptions } from '../output';
import { withCore } from '../session';

function create(options: NewBoard & OutputOptions): Promise<void> {
  const { title, description, challenge, brakes } = options;
  return withCore(async ({ api }) => {
    const { board } = await api.call('board.create', { title, description, challenge, brakes });
    print(options, { address: board }, () => board);
  });
}

export function addBoardCreate(board: Command): void {
  board
    .command('create')
    .description('host a new board, and print its address')
    .requiredOption('--title <text>', 'the board’s title')
    .option('--description <text>', 'a line under the title')
    .addOption(new Option('--challenge <kind>', 'what posters must pass').choices(CHALLENGE_KINDS).default('none'))
    .option('--brakes', 'start with the brakes on spam that a board made in the window has')
    .action(create);
}
