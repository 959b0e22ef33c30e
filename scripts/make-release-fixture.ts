// Drives the built product to make e2e/releases/VERSION, which every later release has to open.
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { homedir, hostname, tmpdir } from 'node:os';
import path from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import sharp from 'sharp';
import { BACKUP_PATH } from '#shared/api/routes';
import { EMPTY_DRAFT } from '#shared/model/draft';
import { FIVECHAN, type ThreadRef } from '#shared/model/refs';
import { expect, FiveleafNode } from '../e2e/support/node.ts';
import {
  describeBoard,
  describeDrafts,
  describeForm,
  describePosts,
  describeUser,
  filesIn,
  packData,
  PARTS,
  RELEASES,
  writeInto,
  type Expected,
} from '../e2e/support/release.ts';
import { version } from '../package.json';
import { transfer, uploadFile } from '../src/main/cli/upload-file.ts';
import { fromRoot } from './project.ts';

const PASSPHRASE = 'a throwaway passphrase';
/** Files that belong to one run on one machine, and so stay out of the fixture. */
const LEFT_OUT = /^logs[\\/]|^core\.json$|\.lock$|\.guard$|-shm$/;

async function picture(background: string): Promise<Buffer<ArrayBuffer>> {
  return Buffer.from(
    await sharp({ create: { width: 48, height: 32, channels: 3, background } })
      .png()
      .toBuffer(),
  );
}

async function fillBoard(node: FiveleafNode, scratch: string): Promise<{ thread: ThreadRef; reply: string }> {
  const api = await node.api();
  await node.json('identity', 'create', 'Gardener');
  await node.json('identity', 'use', 'Gardener');
  const board = await node.createBoard('Allotments');
  await api.call('manager.save', { board, settings: { perPage: 7, bumpLimit: 123, atBumpLimit: 'sink' } });
  await node.json('board', 'sorts', board, 'all');
  const old = await node.json('post', board, 'Last year’s leeks');
  await node.json('mod', board, old.id, 'archive');

  const file = path.join(scratch, 'seedling.png');
  writeFileSync(file, await picture('#3a7d5c'));
  const op = await node.json('post', board, 'What is this?', '--subject', 'Seedlings', '--file', file);
  const reply = await node.json('post', op.thread, '>>2\nA kohlrabi. Très bon, 美味しい.', '--name', 'Neighbour');
  await node.json('post', op.thread, '>sow thinly\n[spoiler]slugs[/spoiler]');
  await node.json('save', op.thread, '--media', 'full');
  await expect.poll(async () => (await api.call('manager.get', { board })).glance?.countdowns).toHaveLength(1);
  return { thread: { site: FIVECHAN, board, thread: op.id }, reply: reply.id };
}

async function fillUser(node: FiveleafNode, thread: ThreadRef): Promise<void> {
  const api = await node.api();
  const file = await uploadFile(node.contact, { name: 'compost.png', bytes: await picture('#5c3a1e') });
  await api.call('draft.save', { target: thread, draft: { ...EMPTY_DRAFT, text: 'Half a thought about', file } });
  const post = { key: 'first', text: 'Queued', link: '', file, spoiler: false };
  await api.call('dump.add', { target: thread, post, common: { subject: '' } });
  const { identity } = await api.call('node.status', {});
  await api.call('names.set', { site: thread.site, board: thread.board, identity, name: 'Gardener#password' });
  await api.call('watch.set', { ...thread, watched: true });
  await api.call('filters.save', {
    rule: { kind: 'word', value: 'bindweed', action: 'hide', withReplies: false, enabled: true },
  });
  await api.call('settings.setPreferences', { theme: 'tomorrow', fontSize: 15 });
  await api.call('settings.setSaving', { cacheMegabytes: 777 });
  await node.json('site', 'add', 'https://boards.example.test', '--kind', 'vichan');
  // Any key serves as the address of a board that is offline.
  await node.json('seed', 'add', (await node.json('identity', 'list')).identities[0].address);
}

async function writeExports(node: FiveleafNode, { board, thread }: ThreadRef, folder: string): Promise<void> {
  for (const name of [PARTS.folderExport, PARTS.zipExport])
    await node.json('archive', 'export', `${board}/thread/${thread}`, '--out', path.join(folder, name));
  await node.json('identity', 'export', '--out', path.join(folder, PARTS.account));
  const backup = await node.run(
    ['backup', 'create', path.join(folder, PARTS.backup), '--passphrase-file', '-'],
    PASSPHRASE,
  );
  expect(backup).toMatchObject({ code: 0 });
  const boardBackup = await transfer(node.contact, `${BACKUP_PATH}?board=${board}`);
  writeInto(path.join(folder, PARTS.boardBackup), gzipSync(await boardBackup.arrayBuffer()));
}

/**
 * Fails if the fixture names this machine. The zip and the encrypted backup hold nothing that the other files do
 * not.
 */
function checkForTraces(folder: string): void {
  const traces = [tmpdir(), homedir(), fromRoot('.')].map((place) => path.join(place, path.sep));
  // A short host name would turn up by chance.
  if (hostname().length >= 8) traces.push(hostname());
  for (const name of filesIn(folder)) {
    const stored = readFileSync(path.join(folder, name));
    const bytes = name.endsWith('.gz') ? gunzipSync(stored) : stored;
    const trace = traces.find((text) => bytes.includes(text));
    if (trace) throw new Error(`${name} holds “${trace}”, which is of this machine.`);
  }
}

async function make(node: FiveleafNode, scratch: string, folder: string): Promise<void> {
  const { thread, reply } = await fillBoard(await node.serve(), scratch);
  await fillUser(node, thread);
  const expected: Expected = {
    madeAt: Date.now(),
    passphrase: PASSPHRASE,
    thread,
    search: { words: 'kohlrabi', hits: [reply] },
    nextNumber: 5,
    peerId: (await node.address()).replace(/^.*\//, ''),
    posts: await describePosts(node, thread),
    user: await describeUser(node),
    drafts: await describeDrafts(node),
    form: await describeForm(node),
    sites: (await node.json('site', 'list')).sites,
    board: await describeBoard(node, thread),
    seeded: (await node.json('status')).seeded,
  };
  writeInto(path.join(folder, PARTS.expected), Buffer.from(`${JSON.stringify(expected, null, 2)}\n`));
  await writeExports(node, thread, folder);
  await node.stop();
  packData(
    node.home,
    filesIn(node.home).filter((name) => !LEFT_OUT.test(name)),
    path.join(folder, PARTS.data),
  );
  checkForTraces(folder);
}

export async function main(args: string[]): Promise<number> {
  const folder = path.join(RELEASES, version);
  if (existsSync(folder) && !args.includes('--replace')) {
    console.error(`${folder} exists. If ${version} has not been released yet, add --replace.`);
    return 1;
  }
  rmSync(folder, { recursive: true, force: true });
  const [node, scratch] = [new FiveleafNode(), new FiveleafNode().home];
  try {
    await make(node, scratch, folder);
  } catch (error) {
    rmSync(folder, { recursive: true, force: true });
    throw error;
  } finally {
    await node.stop();
    for (const temporary of [node.home, scratch]) rmSync(temporary, { recursive: true });
  }
  console.log(`Wrote ${folder}.`);
  return 0;
}
