import { FiveleafError } from '#shared/model/errors';
import { explainRestoreError } from '../pkc';
import type { PeerHandlers } from '#common/peer-protocol';
import { unpackBackup, writeBackup } from './backup';
import { fieldsFor, settingsOf } from './board-settings';
import type { Host } from './host';
import type { HostParts } from './running-board';

type HostingCall =
  | 'createBoard'
  | 'setKeepFiles'
  | 'setRunning'
  | 'deleteBoard'
  | 'boardSettings'
  | 'changeSettings'
  | 'brakes'
  | 'setBrakes'
  | 'fileChecked'
  | 'listSetAside'
  | 'purgeSetAside'
  | 'backUp'
  | 'restore';

export function hostingHandlers(host: Host, parts: HostParts): Pick<PeerHandlers, HostingCall> {
  return {
    createBoard: ({ owner, ...board }) => host.create(board, owner),
    setKeepFiles: ({ board, keepFiles }) => host.setKeepFiles(board, keepFiles),
    setRunning: ({ board, running }) => host.setRunning(board, running),
    deleteBoard: ({ board }) => host.delete(board),
    boardSettings: async ({ board }) => settingsOf((await host.ownBoard(board)).fields),
    changeSettings: async ({ board: address, settings, owner }) => {
      const board = await host.ownBoard(address);
      await board.edit(fieldsFor(board.fields, settings, owner));
    },
    brakes: async ({ board }) => (await host.ownRunning(board)).brakes.settings,
    setBrakes: async ({ board, brakes }) => (await host.ownRunning(board)).brakes.set(brakes),
    fileChecked: ({ request, result }) => parts.files.answer(request, result),
    listSetAside: async ({ board }) => (await host.ownBoard(board)).listSetAside(),
    purgeSetAside: async ({ board, ids }) => (await host.ownRunning(board)).purgeSetAside(ids),
    backUp: ({ board, file, manager, keepFiles }) => {
      if (!host.has(board)) throw new FiveleafError('not-found', 'That board is not hosted here.');
      return writeBackup(parts, file, { address: board, manager, keepFiles });
    },
    restore: async ({ file, owner }) => {
      const { address, manager, keepFiles } = await unpackBackup(parts, file);
      try {
        const board = await host.adopt(address, keepFiles);
        await board.edit({ roles: { ...board.fields.roles, [owner]: { role: 'owner' } } });
      } catch (error) {
        await host.delete(address);
        throw explainRestoreError(error);
      }
      return { board: address, manager, keepFiles };
    },
  };
}
