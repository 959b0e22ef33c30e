import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import Sqlite from 'better-sqlite3';
import { homeAt } from '../../../src/main/common/launch/home';
import { openIpfsStore } from '../../../src/main/peer/ipfs/store';
import { takeLock } from '../../../src/main/common/disk/folder-lock';
import { familyOf, type FiveleafNode } from '../../support/node';

const filesIn = (folder: string) =>
  readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map(({ parentPath, name }) => path.join(parentPath, name));

function usedBytes(file: string): number {
  const db = new Sqlite(file, { readonly: true });
  const count = (pragma: string) => Number(db.pragma(pragma, { simple: true }));
  const bytes = (count('page_count') - count('freelist_count')) * count('page_size');
  db.close();
  return bytes;
}

/**
 * The engine's size without garbage. It keeps garbage for half an hour, so this collects it in a copy of the
 * database.
 */
async function engineBytes(folder: string): Promise<number> {
  const copy = mkdtempSync(path.join(tmpdir(), 'fiveleaf-soak-'));
  const source = new Sqlite(path.join(folder, 'ipfs.sqlite'), { readonly: true });
  source.prepare('VACUUM INTO ?').run(path.join(copy, 'ipfs.sqlite'));
  source.close();
  const store = openIpfsStore(copy, -1);
  await store.garbage.collect(new AbortController().signal);
  store.close();
  const bytes = usedBytes(path.join(copy, 'ipfs.sqlite'));
  rmSync(copy, { recursive: true });
  return bytes;
}

/** A node's memory and disk use, in kilobytes. Kubo's own repo and the logs, which rotate, are not counted. */
export async function footprintOf(node: FiveleafNode) {
  const home = homeAt(node.home);
  const boards = filesIn(home.pkc).filter((file) => /12D3KooW\w{44}$/.test(file));
  const disk = [
    ...[home.database, ...boards].map(usedBytes),
    ...(existsSync(home.media) ? filesIn(home.media) : []).map((file) => statSync(file).size),
    await engineBytes(home.ipfs),
  ];
  const resident = execFileSync('ps', ['-o', 'rss=', '-p', familyOf(node.contact.pid).join(',')], { encoding: 'utf8' });
  const sum = (values: number[]) => values.reduce((a, b) => a + b);
  return { disk: Math.round(sum(disk) / 1024), memory: sum(resident.trim().split(/\s+/).map(Number)) };
}

/**
 * The locks that a stopped node has left. The core's and the peer's lock files always stay, so they count only
 * if held.
 */
export function locksLeft(node: FiveleafNode): string[] {
  const { coreLock, peerLock } = homeAt(node.home);
  const held = [coreLock, peerLock].filter((file) => {
    const unlock = takeLock(file, 0);
    unlock?.();
    return !unlock;
  });
  const others = readdirSync(node.home, { recursive: true, encoding: 'utf8' }).filter((name) =>
    /\/.*\.lock$/.test(name),
  );
  return [...held, ...others];
}
