import { createHash } from 'node:crypto';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { gunzipSync, gzipSync } from 'node:zlib';
import type { ThreadRef } from '../../src/shared/model/refs';
import type { FiveleafNode } from './node';

// What the script that makes a release's fixture shares with the test that opens it.

export const RELEASES = fileURLToPath(new URL('../releases', import.meta.url));

export const PARTS = {
  data: 'data',
  folderExport: 'export',
  zipExport: 'export.chan.zip',
  backup: 'user.fiveleaf-backup',
  boardBackup: 'board-backup.gz',
  account: 'account.json',
  expected: 'expected.json',
} as const;

type Facts = Record<string, unknown>;

/** What a release's fixture holds. Later releases may report more than this, and never less. */
export interface Expected {
  /** In Unix milliseconds. */
  madeAt: number;
  passphrase: string;
  /** A thread that is saved and exported, and has a picture. */
  thread: ThreadRef;
  search: { words: string; hits: string[] };
  nextNumber: number;
  peerId: string;
  posts: Facts[];
  user: Facts;
  drafts: Facts[];
  /** 0.1.0 had no dumps, and no name for a board. */
  form?: Facts;
  sites: Facts[];
  board: Facts;
  /** The boards that the data folder seeds. 0.1.0 had no seeding. */
  seeded?: string[];
}

export function filesIn(folder: string): string[] {
  return readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => path.relative(folder, path.join(entry.parentPath, entry.name)));
}

export function writeInto(file: string, bytes: Uint8Array): void {
  mkdirSync(path.dirname(file), { recursive: true });
  writeFileSync(file, bytes, { mode: 0o600 });
}

/** Copies these files of a data folder, each gzipped, since databases are mostly empty pages. */
export function packData(home: string, names: string[], to: string): void {
  for (const name of names) writeInto(path.join(to, `${name}.gz`), gzipSync(readFileSync(path.join(home, name))));
}

export function unpackData(from: string, home: string): void {
  for (const name of filesIn(from))
    writeInto(path.join(home, name.replace(/\.gz$/, '')), gunzipSync(readFileSync(path.join(from, name))));
}

const hashOf = (file: string | undefined): string | undefined =>
  file && createHash('sha256').update(readFileSync(file)).digest('hex');

/** The stored posts, with the hashes of their files as they are on the disk. */
export async function describePosts(node: FiveleafNode, ref: ThreadRef): Promise<Facts[]> {
  const api = await node.api();
  const { posts } = await api.call('thread.get', ref);
  const paths = await api.call('media.paths', { ids: posts.flatMap(({ files }) => files.map(({ id }) => id)) });
  return posts.map(({ id, number, subject, name, text, timestamp, files }) => ({
    id,
    number,
    ...(subject && { subject }),
    ...(name && { name }),
    text,
    timestamp,
    files: files.map((file) => ({ name: file.name, sha256: hashOf(paths[file.id]?.path) })),
  }));
}

/** The part of a node's data that the encrypted backup carries too. */
export async function describeUser(node: FiveleafNode): Promise<Facts> {
  const api = await node.api();
  const { theme, fontSize, cacheMegabytes } = await api.call('settings.get', {});
  return {
    identity: (await api.call('node.status', {})).identity,
    settings: { theme, fontSize, cacheMegabytes },
    ownPosts: (await api.call('history.ownPosts', { limit: 100 })).posts.map(({ id }) => id).sort(),
    watched: (await api.call('watch.list', {})).map(({ ref }) => ref.thread).sort(),
    filters: (await api.call('filters.list', {})).map(({ kind, value, action }) => ({ kind, value, action })),
  };
}

export async function describeDrafts(node: FiveleafNode): Promise<Facts[]> {
  const api = await node.api();
  const drafts = await api.call('draft.list', {});
  const paths = await api.call('media.paths', { ids: drafts.flatMap(({ draft }) => draft.file?.id ?? []) });
  return drafts.map(({ target, draft }) => ({ target, draft, sha256: hashOf(paths[draft.file?.id ?? '']?.path) }));
}

export async function describeForm(node: FiveleafNode): Promise<Facts> {
  const api = await node.api();
  return { dumps: await api.call('dump.list', {}), names: await api.call('names.list', {}) };
}

/** A hosted board as it is published now, and its manager's settings. */
export async function describeBoard(node: FiveleafNode, { site, board }: ThreadRef): Promise<Facts> {
  const api = await node.api();
  const { threads } = await node.json('catalog', board);
  return {
    title: (await api.call('board.describe', { site, board })).details?.title,
    overrides: (await api.call('manager.get', { board })).overrides,
    // 0.1.0 had no choice of sorts, so its fixture says nothing of them.
    ...((await node.json('board', 'sorts', board)).sorts === 'all' && { sorts: 'all' }),
    threads: threads.map(({ id, text, replyCount, archived }: Facts) => ({ id, text, replyCount, archived })),
  };
}
