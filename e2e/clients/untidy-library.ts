import { hash } from 'node:crypto';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { photo } from '../support/api';
import { MadeUpFolder, ordinaryPost } from '../support/made-up-threads';
import { smallPdf } from '../support/media/documents';
import { expect, type FiveleafNode } from '../support/node';
import { seedPost, seedThread } from '../support/ui';
import { noisyPicture } from '../support/unit/library';

export interface KnownFile {
  name: string;
  /** Absent if the user chose not to save the file. */
  bytes?: Buffer;
}

/** `files` leaves out those that are deleted or missing. */
export interface KnownPost {
  no: number;
  text: string;
  files: KnownFile[];
}

export interface KnownThread {
  no: number;
  archived: boolean;
  slug: string;
  posts: KnownPost[];
}

export interface KnownBoard {
  /** The board's name in `boards.json`. */
  name: string;
  /** Its name for a client that takes only letters and digits. */
  plainName: string;
  threads: KnownThread[];
}

const post = (no: number, text: string, ...files: KnownFile[]): KnownPost => ({ no, text, files });
const thread = (slug: string, posts: KnownPost[], archived = false): KnownThread => ({
  no: posts[0]!.no,
  archived,
  slug,
  posts,
});

/** A 5chan board that 0.1.0 has named, with a gone thread that was saved as text only. The node must be stopped. */
function addEarlierBoard(node: FiveleafNode): KnownThread[] {
  const folder = new MadeUpFolder(node.home);
  const files = [{ url: 'https://pictures.test/pot.png', name: 'pot.png', kind: 'image' as const, spoiler: false }];
  const { site, board } = folder.addThread([
    { ...ordinaryPost(1, 1), text: 'Long gone', files },
    // A board can sign any time.
    { ...ordinaryPost(2, 1), text: 'From the far future', timestamp: 2 ** 40 },
  ]);
  folder.store.db.run(`INSERT INTO api_boards (name, site, board) VALUES ('tea-3f2a', @site, @board)`, { site, board });
  folder.close();
  return [thread('long-gone', [post(1, 'Long gone', { name: 'pot.png' }), post(2, 'From the far future')], true)];
}

/** A hosted 5chan board, with a post of no text, a file that cannot be fetched and one that has left the disk. */
async function addHostedBoard(node: FiveleafNode): Promise<KnownThread[]> {
  const board = await node.createBoard('Thé & Cakes v2.0');
  const { thread: first } = await node.json('post', board, '', '--file', await photo(node, 'cup.jpg', '#c33'));
  await seedPost(node, first, { text: 'Out of reach', link: 'https://pictures.test/far.png' });
  await node.json('post', first, '>>1 A café in 日本', '--file', await photo(node, '茶 & co.jpg', '#3c3'));
  await node.json('post', first, 'Lost since', '--file', await photo(node, 'lost.jpg', '#33c'));
  const second = await seedThread(node, board, { subject: 'Q & A: a/b', text: 'No replies' });
  expect(await node.json('save', first, '--media', 'full')).toMatchObject({ files: 3, missing: 1 });
  await node.json('save', second);

  const { posts } = await node.json('thread', first, '--offline');
  const stored = (index: number): KnownFile => ({
    name: posts[index].files[0].name,
    bytes: readFileSync(posts[index].files[0].path),
  });
  rmSync(posts[3].files[0].path);
  return [
    thread('', [
      post(1, '', stored(0)),
      post(2, 'Out of reach'),
      post(3, '>>1 A café in 日本', stored(2)),
      post(4, 'Lost since'),
    ]),
    thread('q-a-a-b', [post(5, 'No replies')]),
  ];
}

/** An imported board of a web site, with deleted and missing files, a PDF, and several files on a post. */
async function addSiteBoard(node: FiveleafNode): Promise<KnownThread[]> {
  const folder = path.join(node.home, 'mirror');
  mkdirSync(path.join(folder, 'images'), { recursive: true });
  const picture = async (name: string) => ({ name: `${name}.png`, bytes: await noisyPicture(40) });
  const [leaf, left, right, spare, missing] = await Promise.all([
    picture('leaf'),
    picture('left'),
    picture('right'),
    picture('spare'),
    picture('missing'),
  ]);
  const pdf = { name: 'paper.pdf', bytes: smallPdf('On tea') };
  let tim = 1_700_000_000_000;
  function attach(file: Required<KnownFile>) {
    const { name: filename, ext } = path.parse(file.name);
    tim++;
    if (file !== missing) writeFileSync(path.join(folder, 'images', `${tim}${ext}`), file.bytes);
    return { tim, filename, ext, fsize: file.bytes.length, md5: hash('md5', file.bytes, 'base64') };
  }
  const threads = [
    [
      { no: 10, ...attach(leaf) },
      { no: 11, com: 'Deleted', filedeleted: 1 },
      { no: 12, com: 'Missing', ...attach(missing) },
      { no: 13, com: 'Two', ...attach(left), extra_files: [attach(right)] },
      { no: 14, com: 'First deleted', filedeleted: 1, extra_files: [attach(spare)] },
      { no: 15, ...attach(pdf) },
    ],
    [{ no: 20, filedeleted: 1, archived: 1 }],
  ];
  for (const all of threads) {
    const op = all[0]!.no;
    const posts = all.map((each) => ({ ...each, resto: each.no === op ? 0 : op, time: 1_700_000_000 + each.no }));
    writeFileSync(path.join(folder, `${op}.json`), JSON.stringify({ posts }));
    await node.json('archive', 'import', path.join(folder, `${op}.json`), '--board', 'chan.test/tea_room-λ');
  }
  return [
    thread('', [
      post(10, '', leaf),
      post(11, 'Deleted'),
      post(12, 'Missing'),
      post(13, 'Two', left, right),
      post(14, 'First deleted', spare),
      post(15, '', pdf),
    ]),
    thread('', [post(20, '')], true),
  ];
}

/** Starts the node and its API on a library with all that is awkward for a client, and returns what it holds. */
export async function serveUntidyLibrary(node: FiveleafNode): Promise<KnownBoard[]> {
  const earlier = addEarlierBoard(node);
  await node.serve('--api-port', '0');
  const [hosted, site] = await Promise.all([addHostedBoard(node), addSiteBoard(node)]);
  const { boards } = (await (await fetch(`${node.apiUrl}/boards.json`)).json()) as {
    boards: { board: string; title: string; source: { site: string } }[];
  };
  const named = (listed: (typeof boards)[number] | undefined, threads: KnownThread[]): KnownBoard => ({
    name: listed!.board,
    plainName: listed!.board,
    threads,
  });
  return [
    { name: 'tea-3f2a', plainName: 'tea3f2a', threads: earlier },
    named(
      boards.find(({ title }) => title.includes('Cakes')),
      hosted,
    ),
    named(
      boards.find(({ source }) => source.site === 'chan.test'),
      site,
    ),
  ];
}
