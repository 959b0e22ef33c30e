import type { Command } from 'commander';
import { parseBoardArgument, resolveTarget } from '../arguments';
import { print, type OutputOptions } from '../output';
import { withCore } from '../session';

function setRunning(text: string, running: boolean, options: OutputOptions): Promise<void> {
  const argument = parseBoardArgument(text);
  return withCore(async ({ api }) => {
    const ref = await resolveTarget(api, argument, true);
    await api.call('hosting.setRunning', { ...ref, running });
    print(options, { board: ref.board, running }, () =>
      running ? `${ref.board} runs whenever Fiveleaf does.` : `${ref.board} is stopped until you start it.`,
    );
  });
}

export function addBoardRun(board: Command): void {
  board
    .command('start')
    .description('start a board of yours that was stopped')
    .argument('<board>')
    .action((text: string, options: OutputOptions) => setRunning(text, true, options));
  board
    .command('stop')
    .description('take a board of yours offline, and keep it')
    .argument('<board>')
    .action((text: string, options: OutputOptions) => setRunning(text, false, options));
}
