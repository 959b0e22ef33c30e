import type { Command } from 'commander';
import { counted } from '#shared/model/counted';
import { nameSetAside, type SetAside } from '#shared/model/set-aside';
import { parseBoardArgument, resolveTarget } from '../arguments';
import { print, type OutputOptions } from '../output';
import { withCore } from '../session';

function describe(entry: SetAside): string {
  const lines = [
    `Set aside since ${entry.reason}.`,
    ...(entry.text ? entry.text.split('\n').map((line) => `| ${line}`) : []),
  ];
  return [`${entry.id}  ${nameSetAside(entry)}`, ...lines.map((line) => `  ${line}`)].join('\n');
}

function setAside(board: string, options: OutputOptions & { purge?: boolean }): Promise<void> {
  const destination = parseBoardArgument(board);
  return withCore(async ({ api }) => {
    const target = await resolveTarget(api, destination);
    const entries = await api.call('hosting.setAside', target);
    if (options.purge) await api.call('hosting.purgeSetAside', { ...target, ids: entries.map(({ id }) => id) });
    print(options, { setAside: entries }, () =>
      options.purge
        ? `Purged ${counted(entries.length, 'record')}.`
        : entries.map(describe).join('\n\n') || 'Nothing is set aside.',
    );
  });
}

export function addBoardSetAside(board: Command): void {
  board
    .command('set-aside')
    .description('list what a board of yours has stored and cannot publish')
    .argument('<board>')
    .option('--purge', 'erase all of it; `fiveleaf mod BOARD ID purge` erases one')
    .action(setAside);
}
