import { parseFileLink } from '#shared/links/file-link';
import { LIMITS } from '#shared/model/limits';
import { whilePeersSend } from '../ipfs/content/watch-peers';
import { boardDatabase, unpackBackupFile, packBackupFile, type BackupHeader, type KeptFile } from '../pkc';
import { holderPrefix } from './file-keeper';
import type { HostParts } from './running-board';

async function* keptFiles({ engine, folder }: HostParts, address: string): AsyncGenerator<KeptFile> {
  const held = new Set(engine.holds(holderPrefix(address)).map(({ holder }) => holder));
  for (const { cid: post, link } of boardDatabase(folder, address).ipfsLinks()) {
    const file = parseFileLink(link);
    if (!file?.ipfs || !held.has(holderPrefix(address) + post)) continue;
    // A link may name a file that its folder does not have.
    const { path } = file.ipfs;
    const bytes = await whilePeersSend({ maxBytes: LIMITS.fileBytes }, (options) =>
      engine.readFile(path, options),
    ).catch(() => undefined);
    if (bytes) yield { post, name: file.name, cid: file.ipfs.cid, bytes };
  }
}

export function writeBackup(parts: HostParts, file: string, header: BackupHeader): Promise<void> {
  return packBackupFile(parts.folder, file, header, keptFiles(parts, header.address));
}

/** Turns a backup into a board in the data folder, with its kept files. A backup that is refused leaves nothing. */
export async function unpackBackup({ engine, folder }: HostParts, file: string): Promise<BackupHeader> {
  const holders: string[] = [];
  try {
    return await unpackBackupFile(folder, file, async (address, { post, name, cid, bytes }) => {
      const holder = holderPrefix(address) + post;
      holders.push(holder);
      // Another program may have packed the file into other blocks. Then the file has to come from the network.
      if ((await engine.shareFile(holder, name, bytes)) !== cid) await engine.release(holder);
    });
  } catch (error) {
    await Promise.all(holders.map((holder) => engine.release(holder)));
    throw error;
  }
}
