import type { Command } from 'commander';
import { messageOf } from '#shared/model/errors';
import { listBoardFolders, readBoardConfig, readGlobalConfig } from '#common/manager-files/config';
import { findManagerFolder } from '#common/manager-files/locations';
import { print, warn, type OutputOptions } from '../output';

const NONE = 'No boards configured. Use "5chan board add <address>" to add one.';

function list(options: OutputOptions): void {
  const folder = findManagerFolder();
  readGlobalConfig(folder);
  const boards = listBoardFolders(folder).filter((address) => {
    try {
      return readBoardConfig(folder, address) !== undefined;
    } catch (error) {
      warn(`fiveleaf: ${messageOf(error)}`);
      process.exitCode = 1;
      return false;
    }
  });
  if (boards.length > 0 || options.json || !process.exitCode)
    print(options, { boards }, () => boards.join('\n') || NONE);
}

export function addBoardList(board: Command): void {
  board.command('list').description('print the address of each board under the manager').action(list);
}
