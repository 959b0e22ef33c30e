import { cpSync, mkdtempSync, readdirSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { FIVECHAN } from '#shared/model/refs';
import type { BoardShape } from '../e2e/support/full-board';
import { findOnPath } from '../scripts/find-on-path';
import { addressOf } from './generated-board';
import { makeBoards, measureLoneReplies, whenPublished, type FilledBoard } from './lone-replies';
import { startReader } from './many-readers';
import { cpuMilliseconds, longestWait, median, note, report, residentMegabytes } from './measure';
import { timed, until, writtenMegabytes } from './measure';
import { serve, type ServedNode } from './served-node';
import { startPoster } from './stock/poster';

// Beyond one full board: long threads, large posts, many boards and many readers, and the same on Kubo.

const FULL = { threads: 150, replies: 60 };
const READERS = 50;
/** The core stores or indexes a thread in one transaction. */
const LONGEST_ANSWER_MS = 500;
const KUBO = process.env.FIVELEAF_KUBO || findOnPath('ipfs');

const root = mkdtempSync(path.join(tmpdir(), 'fiveleaf-bench-'));
const folderOf = (name: string): string => path.join(root, name);
const seconds = (ms: number): string => `${(ms / 1000).toFixed(1)} s`;

function megabytesIn(folder: string): number {
  const files = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  return (
    files.reduce((sum, file) => sum + (statSync(path.join(folder, file), { throwIfNoEntry: false })?.size ?? 0), 0) /
    1e6
  );
}

async function measureReader(name: string, peer: string, { board }: FilledBoard): Promise<void> {
  const { api, contact, stop } = await serve(folderOf(`reader of ${name}`), '--peer', peer);
  await until(async () => (await api.call('node.start', {})).connectedCount > 0);
  const ref = { site: FIVECHAN, board };
  note('a cold catalog, once connected', `${(await timed(() => api.call('board.refresh', ref))).toFixed(0)} ms`);
  const save = (): Promise<unknown> =>
    api.call('archive.addBoard', { ...ref, media: 'full' }).then(() => api.call('archive.catchUp', ref));
  const { waitMs, workMs } = await longestWait(() => api.call('node.status', {}), save);
  const figure = `${seconds(workMs)}; the core’s slowest answer ${waitMs.toFixed(0)} ms`;
  report('saving the whole board', figure, `${LONGEST_ANSWER_MS} ms`, waitMs <= LONGEST_ANSWER_MS);
  note('the reader’s memory', `${residentMegabytes(contact.pid).toFixed(0)} MB`);
  await stop();
}

/** Each reader follows the whole board, as one with its catalog open does. Their own work shares the host's two cores. */
async function measureCrowd(name: string, host: ServedNode, { board, threads }: FilledBoard): Promise<void> {
  const [pid, peer] = [host.contact.pid, await addressOf(host)];
  async function costOf(work: () => Promise<unknown>): Promise<{ ms: number; cpu: number; mb: number }> {
    const [cpu, mb] = [cpuMilliseconds(pid), writtenMegabytes(pid)];
    return { ms: await timed(work), cpu: cpuMilliseconds(pid) - cpu, mb: writtenMegabytes(pid) - mb };
  }
  const tell = (what: string, { ms, cpu, mb }: Awaited<ReturnType<typeof costOf>>): void =>
    note(what, `${seconds(ms)}; the host works ${cpu.toFixed(0)} ms and writes ${mb.toFixed(1)} MB`);
  const starting = Array.from({ length: READERS }, (_, index) =>
    startReader(folderOf(`${name} ${index}`), peer, board),
  );
  const whenRead = async (count: number): Promise<void> => {
    const readers = await Promise.all(starting);
    await until(() => readers.every(({ threadsRead }) => threadsRead >= count));
  };
  tell(`${READERS} readers fetch every post`, await costOf(() => whenRead(threads.length)));
  const poster = await startPoster(peer, board);
  let replies = 0;
  for (const [where, threadOf] of [
    ['first', () => threads.at(-1)],
    ['last', () => threads[replies]],
  ] as const) {
    const costs: Awaited<ReturnType<typeof costOf>>[] = [];
    while (costs.length < 3) {
      const requests = await poster.prepare([{ parentCid: threadOf(), postCid: threadOf(), content: 'To all' }]);
      costs.push(await costOf(() => poster.send(requests).then(() => whenRead(threads.length + ++replies))));
    }
    const middle = (figure: 'ms' | 'cpu' | 'mb'): number => median(costs.map((cost) => cost[figure]));
    tell(`all get a reply to the ${where} thread`, { ms: middle('ms'), cpu: middle('cpu'), mb: middle('mb') });
  }
  note('the host’s memory with them', `${residentMegabytes(pid).toFixed(0)} MB`);
  await Promise.all([poster.stop(), ...starting.map(async (reader) => (await reader).stop())]);
}

async function measureHost(name: string, boards: FilledBoard[], hasCrowd = false): Promise<void> {
  const [folder, [board]] = [folderOf(name), boards];
  if (!board) return;
  console.log(`\n${name}`);
  note('on disk', `${megabytesIn(folder).toFixed(0)} MB`);
  const host = await serve(folder);
  const start = await timed(() => Promise.all(boards.map((each) => whenPublished(host, each.board))));
  note('from the start to a record', seconds(start));
  const [pid, peer] = [host.contact.pid, await addressOf(host)];
  const { ms, writtenMb, garbageMb } = await measureLoneReplies({ pid, peer, folder }, board);
  note('a lone reply, until it is published', `${ms.toFixed(0)} ms; writes ${writtenMb.toFixed(1)} MB`);
  if (garbageMb > 0) note('the garbage that it leaves', `${garbageMb.toFixed(2)} MB`);
  note('the host’s memory', `${residentMegabytes(pid).toFixed(0)} MB`);
  await measureReader(name, peer, board);
  if (hasCrowd) await measureCrowd(name, host, board);
  await host.stop();
}

async function measure(name: string, shape: BoardShape, count = 1): Promise<void> {
  await measureHost(name, await makeBoards(folderOf(name), shape, count));
  rmSync(folderOf(name), { recursive: true });
}

async function measureEngines(): Promise<void> {
  const [embedded, kubo] = ['150 threads of 60 replies', 'the same on Kubo'];
  const boards = await makeBoards(folderOf(embedded), FULL);
  cpSync(folderOf(embedded), folderOf(kubo), { recursive: true });
  await measureHost(embedded, structuredClone(boards), true);
  if (!KUBO) return console.log('Kubo is not installed, so it was not measured.');
  const mover = await serve(folderOf(kubo));
  const move = await timed(async () => {
    await mover.api.call('settings.setNetwork', { engine: 'kubo', kuboPath: KUBO });
    for (const { board } of boards) await whenPublished(mover, board);
  });
  note('moving it to Kubo', seconds(move));
  await mover.stop();
  await measureHost(kubo, boards, true);
}

try {
  await measureEngines();
  await measure('one thread of 5 MB', { threads: 1, replies: 140, bytes: 36_000 });
  await measure('150 threads of 300 replies', { ...FULL, replies: 300 });
  await measure('ten boards of 150 threads of 60 replies', FULL, 10);
} finally {
  rmSync(root, { recursive: true, force: true });
}
// pkc-js leaves timers behind, which would keep this process alive.
process.exit();
