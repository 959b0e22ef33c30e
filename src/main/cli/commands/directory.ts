import type { Command } from 'commander';
import { FiveleafError } from '#shared/model/errors';
import { print, warn, type OutputOptions } from '../output';
import { withCore } from '../session';

function directory(options: OutputOptions & { adult?: boolean; offline?: boolean }): Promise<void> {
  return withCore(async ({ api }) => {
    const { entries, problem } = await api.call('directory.get', { offline: options.offline === true });
    if (!entries)
      throw new FiveleafError(
        'unreachable',
        problem ?? 'There is no directory yet. Join the network: fiveleaf settings network public',
      );
    if (problem) warn(`${problem} This is the stored copy.`);
    const boards = entries.filter(({ adult }) => options.adult || !adult);
    print(options, { boards }, () => boards.map(({ code, title }) => `${code.padEnd(10)} ${title}`).join('\n'));
  });
}

export function addDirectory(program: Command): void {
  program
    .command('directory')
    .description('list the boards of the 5chan directory')
    .option('--adult', 'also list adult boards')
    .option('--offline', 'show what is stored, without asking the network')
    .action(directory);
}
