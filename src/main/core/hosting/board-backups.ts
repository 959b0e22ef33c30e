import { randomUUID } from 'node:crypto';
import { mkdir, rm } from 'node:fs/promises';
import path from 'node:path';
import { z } from 'zod';
import type { RestoredBoard } from '#shared/model/board';
import { overridesSchema, resolveLifecycle } from '#shared/model/lifecycle';
import { FIVECHAN } from '#shared/model/refs';
import type { Home } from '#common/launch/home';
import { readBoardConfig, readGlobalConfig, writeBoardConfig } from '#common/manager-files/config';
import { readJsonFile, writeJsonFile } from '#common/disk/json-file';
import { boardFiles } from '#common/manager-files/locations';
import { stateSchema } from '#common/manager-files/state';
import { nowInSeconds } from '#common/async/deadlines';
import type { PeerSupervisor } from '../processes/peer-supervisor';
import type { Store } from '../store/store';
import type { HostedBoards } from './hosted-boards';
import type { ManagerLink } from './manager-link';

export interface BoardBackupParts {
  home: Home;
  store: Store;
  peer: PeerSupervisor;
  manager: ManagerLink;
  hosted: HostedBoards;
}

const managerSchema = z.object({
  config: overridesSchema.optional(),
  state: stateSchema.optional(),
  madeAt: z.number().optional(),
});

/** The scratch file lies in the data folder, because it holds a key, and so that restoring it is a rename. */
async function withScratchFile<T>({ home }: BoardBackupParts, work: (file: string) => Promise<T>): Promise<T> {
  const file = path.join(home.root, `backup-${randomUUID()}.tmp`);
  try {
    return await work(file);
  } finally {
    await rm(file, { force: true });
  }
}

/** Makes a backup, with the manager's settings and timers, and has `send` deliver that file. */
export function backUpBoard(
  parts: BoardBackupParts,
  board: string,
  send: (file: string) => Promise<void>,
): Promise<void> {
  const { folder } = parts.manager;
  // Back up the settings with this machine's defaults filled in, or another machine's defaults could purge more.
  const config = readBoardConfig(folder, board);
  const manager = {
    config: config && resolveLifecycle(readGlobalConfig(folder).defaults ?? {}, config),
    state: readJsonFile(boardFiles(folder, board).state, stateSchema),
    madeAt: nowInSeconds(),
  };
  const keepFiles = parts.store.boards.get({ site: FIVECHAN, board })?.keepFiles ?? true;
  return withScratchFile(parts, async (file) => {
    await parts.peer.call('backUp', { board, file, manager: JSON.stringify(manager), keepFiles });
    await send(file);
  });
}

/** `receive` writes the backup to the file. Returns once the board runs here. */
export function restoreBoard(
  parts: BoardBackupParts,
  receive: (file: string) => Promise<void>,
): Promise<RestoredBoard> {
  const { hosted, manager, peer, store } = parts;
  return withScratchFile(parts, async (file) => {
    await receive(file);
    const restored = await peer.call('restore', { file, owner: store.identities.current.address });
    const { board } = restored;
    const ref = { site: FIVECHAN, board };
    hosted.setKeepFiles(ref, restored.keepFiles);
    const kept = parseManager(restored.manager);
    if (!kept)
      return { ...ref, warning: 'Its lifecycle settings were damaged, so no rule runs until you set them again.' };
    const { config, state, madeAt } = kept;
    if (!config || readBoardConfig(manager.folder, board)) return ref;
    // Write the state before the config, or a manager would start without the state and make a new key.
    const files = boardFiles(manager.folder, board);
    await mkdir(files.folder, { recursive: true });
    if (state) writeJsonFile(files.state, state);
    // Without the time of the last run, an old backup's archived threads would all be overdue for purging.
    if (madeAt !== undefined) writeJsonFile(files.lastRun, madeAt);
    writeBoardConfig(manager.folder, { address: board, ...config });
    await manager.reload();
    return ref;
  });
}

/** Parses the manager's part of a backup. If that is damaged, the board is restored without the manager. */
function parseManager(text: string): z.infer<typeof managerSchema> | undefined {
  try {
    return managerSchema.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}
