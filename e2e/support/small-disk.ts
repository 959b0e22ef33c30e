import { execFileSync, spawnSync } from 'node:child_process';
import { rmSync, statfsSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import type { FiveleafNode } from './node';
import { test as base } from './ui';

export interface SmallDisk {
  /** Fills the disk, leaving `leaving` bytes free if that is given. */
  fill(leaving?: number): void;
  free(): void;
  makeReadOnly(): void;
}

function diskAt(folder: string): SmallDisk {
  const filler = path.join(folder, 'filler');
  return {
    fill(leaving = 0) {
      const { bavail, bsize } = statfsSync(folder);
      try {
        writeFileSync(filler, Buffer.alloc(Math.max(0, bavail * bsize - leaving)), { flag: 'a' });
      } catch (error) {
        // The node has taken some of the room meanwhile.
        if ((error as NodeJS.ErrnoException).code !== 'ENOSPC') throw error;
      }
    },
    free: () => rmSync(filler),
    makeReadOnly: () => void execFileSync('mount', ['-o', 'remount,ro', folder]),
  };
}

/** `smallDisk` puts a new node's data folder on a disk of its own, or skips the test where none can be mounted. */
export const test = base.extend<{ smallDisk: (node: FiveleafNode) => SmallDisk }>({
  // oxlint-disable-next-line no-unused-vars -- Depends on `newNode` to unmount before its folders are removed.
  smallDisk: async ({ newNode }, provide, testInfo) => {
    const nodes: FiveleafNode[] = [];
    await provide((node) => {
      const { status } = spawnSync('mount', ['-t', 'tmpfs', '-o', 'size=32m,mode=700', 'tmpfs', node.home]);
      testInfo.skip(status !== 0, 'Machine limit: it mounts a tmpfs, which takes Linux and the right to mount.');
      nodes.push(node);
      return diskAt(node.home);
    });
    for (const node of nodes) await node.stop().finally(() => execFileSync('umount', ['--lazy', node.home]));
  },
});
