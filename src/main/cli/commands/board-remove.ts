import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { FiveleafError, messageOf } from '#shared/model/errors';
import { readGlobalConfig, removeBoardFolder } from '#common/manager-files/config';
import { readJsonFile } from '#common/disk/json-file';
import { boardFiles, DEFAULT_RPC_URL, findManagerFolder } from '#common/manager-files/locations';
import { stateSchema } from '#common/manager-files/state';
import { print, warn, type OutputOptions } from '../output';
import { withCore } from '../session';

function warnOfRole(error: unknown): undefined {
  warn(`fiveleaf: The manager’s key may still be among the board’s moderators. ${messageOf(error)}`);
}

function keyOf(stateFile: string, board: string): string | undefined {
  try {
    return readJsonFile(stateFile, stateSchema)?.signers?.[board]?.privateKey;
  } catch (error) {
    return warnOfRole(error);
  }
}

async function revoke(folder: string, board: string, privateKey: string): Promise<void> {
  const rpcUrl = readGlobalConfig(folder).rpcUrl || process.env.PKC_RPC_WS_URL || DEFAULT_RPC_URL;
  await withCore(({ api }) => api.call('manager.revokeKey', { board, rpcUrl, privateKey }));
}

async function remove(address: string, options: OutputOptions): Promise<void> {
  const folder = findManagerFolder();
  const files = boardFiles(folder, address);
  if (!existsSync(files.folder)) throw new FiveleafError('not-found', `Board "${address}" not found in config.`);
  const privateKey = keyOf(files.state, address);
  // Remove the folder before revoking the role, or a running manager would grant itself the role again.
  removeBoardFolder(folder, address);
  if (privateKey) await revoke(folder, address, privateKey).catch(warnOfRole);
  print(options, { removed: address, folder }, () => `Removed board "${address}" from ${folder}`);
}

export function addBoardRemove(board: Command): void {
  board
    .command('remove')
    .description('stop managing a board; the board itself stays')
    .argument('<address>')
    .action(remove);
}
