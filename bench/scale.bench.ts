import { cpSync, mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { FIVECHAN } from '#shared/model/refs';
import { findOnPath } from '../scripts/find-on-path';
import { addReplies, addressOf, generateBoard, readBoard, type GeneratedBoard } from './generated-board';
import { longestWait, median, note, report, residentMegabytes, until } from './measure';
import { serve, type ServedNode } from './served-node';
import { startPoster } from './stock/poster';

// A board of several times the usual size, on each engine, and how quickly the core answers under that load.

const SCALE = Number(process.env.FIVELEAF_BENCH_SCALE ?? 10);
const [THREADS, REPLIES] = [60 * SCALE, 300 * SCALE];
const LONE_REPLIES = 5;
/** The core stores or indexes a thread in one transaction, and this board's longest is ten times the usual limit. */
const LONGEST_ANSWER_MS = 500;
const KUBO = process.env.FIVELEAF_KUBO || findOnPath('ipfs');

const root = mkdtempSync(path.join(tmpdir(), 'fiveleaf-bench-'));
const folderOf = (name: string): string => path.join(root, name);
const seconds = (ms: number): string => `${(ms / 1000).toFixed(2)} s`;

function megabytesIn(folder: string): number {
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return (
    files.reduce((sum, file) => sum + (statSync(path.join(folder, file), { throwIfNoEntry: false })?.size ?? 0), 0) /
    2 ** 20
  );
}

async function whileAnswering(what: string, { api }: ServedNode, work: () => Promise<unknown>): Promise<void> {
  const { waitMs, workMs } = await longestWait(() => api.call('node.status', {}), work);
  const figure = `${seconds(workMs)}; the core’s slowest answer ${waitMs.toFixed(0)} ms`;
  report(what, figure, `${LONGEST_ANSWER_MS} ms`, waitMs <= LONGEST_ANSWER_MS);
}

async function measureReader(engine: string, peer: string, board: GeneratedBoard): Promise<void> {
  const reader = await serve(folderOf(`reader of ${engine}`), '--peer', peer);
  await until(async () => (await reader.api.call('node.start', {})).connectedCount > 0);
  await whileAnswering('a cold read', reader, () => readBoard(reader, board, REPLIES, true));
  const ref = { site: FIVECHAN, board: board.board };
  await whileAnswering('saving the whole board', reader, async () => {
    await reader.api.call('archive.addBoard', { ...ref, media: 'full' });
    await reader.api.call('archive.catchUp', ref);
  });
  note('the reader’s memory', `${residentMegabytes(reader.contact.pid).toFixed(0)} MB`);
  await reader.stop();
}

/** A lone reply costs a whole new record, and all the pages of its thread and of the catalog. */
async function measureLoneReplies(engine: string, peer: string, { board, thread }: GeneratedBoard): Promise<void> {
  const poster = await startPoster(peer, board);
  let posts = THREADS + REPLIES;
  const unfetched = await poster.whenPublished(posts);
  const [times, diskBefore] = [[] as number[], megabytesIn(folderOf(engine))];
  const fetchAnother = (): Promise<unknown> => poster.fetch(unfetched.pop() ?? thread);
  const waits: number[] = [];
  for (let count = 0; count < LONE_REPLIES; count++) {
    const requests = await poster.prepare([{ parentCid: thread, postCid: thread, content: `Lone reply ${count}` }]);
    const publish = (): Promise<unknown> => poster.send(requests).then(() => poster.whenPublished(++posts));
    const { waitMs, workMs } = await longestWait(fetchAnother, publish);
    times.push(workMs);
    waits.push(waitMs);
  }
  note('a lone reply, until it is published', seconds(median(times)));
  note('meanwhile, the longest wait for a block', seconds(Math.max(...waits)));
  note('garbage from each', `${((megabytesIn(folderOf(engine)) - diskBefore) / LONE_REPLIES).toFixed(1)} MB`);
  await poster.stop();
}

async function measureHost(engine: 'embedded' | 'kubo', board: GeneratedBoard): Promise<void> {
  console.log(`\n${THREADS} threads and ${REPLIES} replies, hosted on ${engine}`);
  cpSync(folderOf('generated'), folderOf(engine), { recursive: true });
  const host = await serve(folderOf(engine));
  await host.api.call('settings.setNetwork', { engine, kuboPath: KUBO ?? '' });
  const ref = { site: FIVECHAN, board: board.board };
  const peer = await addressOf(host);
  note('accepting the replies, each', `${(await addReplies(peer, board, REPLIES)).toFixed(0)} ms`);
  await measureReader(engine, peer, board);
  await measureLoneReplies(engine, peer, board);
  note('the host’s memory', `${residentMegabytes(host.contact.pid).toFixed(0)} MB`);
  await host.api.call('board.refresh', ref);
  await whileAnswering('archiving half of the threads', host, async () => {
    await host.api.call('manager.save', {
      board: board.board,
      settings: { perPage: THREADS / 2, pages: 1, bumpLimit: 1_000_000 },
    });
    const archived = async (): Promise<number> => {
      await host.api.call('board.refresh', ref);
      return (await host.api.call('board.get', ref)).threads.filter((thread) => thread.archived).length;
    };
    await until(async () => (await archived()) === THREADS / 2);
  });
  await host.stop();
}

try {
  const maker = await serve(folderOf('generated'));
  const board = await generateBoard(maker, THREADS);
  await maker.stop();
  await measureHost('embedded', board);
  if (KUBO) await measureHost('kubo', board);
  else console.log('Kubo is not installed, so it was not measured.');
} finally {
  rmSync(root, { recursive: true, force: true });
}
// pkc-js leaves timers behind, which would keep this process alive.
process.exit();
