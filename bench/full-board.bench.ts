import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { formatInvite } from '#shared/links/place';
import { FIVECHAN } from '#shared/model/refs';
import { addressOf } from './generated-board';
import { makeBoards, measureLoneReplies, whenPublished, type FilledBoard, type LoneReply } from './lone-replies';
import { longestWait, median, note, report, residentMegabytes, timed, until } from './measure';
import { runCommand, serve, type ServedNode } from './served-node';
import { startPoster } from './stock/poster';
import { runStock } from './stock/run';

// What one reply and one reader cost on a full board, beside a small board and a host of stock pkc-js.

const [SMALL, FULL, REPLIES] = [15, 150, 60];
const COLD_READS = 7;
const LONGEST_WAIT_MS = 50;

const root = mkdtempSync(path.join(tmpdir(), 'fiveleaf-bench-'));
const folderOf = (name: string): string => path.join(root, name);

interface Figures extends LoneReply {
  memory: number;
  commandMs: number;
  catalogMs: number;
  paintMs: number;
}

/** `fiveleaf catalog` on a new data folder, from its start to its end. */
async function listCold(name: string, peer: string, { board, threads }: FilledBoard): Promise<number> {
  const began = performance.now();
  const output = await runCommand(folderOf(name), [
    'catalog',
    formatInvite({ view: 'catalog', site: FIVECHAN, board }, [peer]),
  ]);
  if (output.trim().split('\n').length !== threads.length) throw new Error('The catalog is not whole.');
  return performance.now() - began;
}

/** From when a new node is connected until it has the first threads, and until it has them all. */
async function readCold(name: string, peer: string, { board, threads }: FilledBoard): Promise<[number, number]> {
  const { api, stop } = await serve(folderOf(name), '--peer', peer);
  await until(async () => (await api.call('node.start', {})).connectedCount > 0);
  const ref = { site: FIVECHAN, board };
  const began = performance.now();
  let paintedAt = Infinity;
  const paint = async (): Promise<void> => {
    if ((await api.call('board.get', ref)).threads.length > 0) paintedAt = Math.min(paintedAt, performance.now());
  };
  api.onEvent((event) => void (event.type === 'board' && paintedAt === Infinity && paint().catch(() => undefined)));
  await api.call('view.follow', ref);
  await api.call('board.refresh', ref);
  if ((await api.call('board.get', ref)).threads.length !== threads.length)
    throw new Error('The catalog is not whole.');
  const ms = performance.now() - began;
  await stop();
  return [ms, Math.min(ms, paintedAt - began)];
}

/** The peer process answers this call between its other tasks, so the call waits as a reader or a poster would. */
async function measureWaits(host: ServedNode, peer: string, { board, threads }: FilledBoard): Promise<void> {
  const ref = { site: FIVECHAN, board };
  const poster = await startPoster(peer, board);
  const replies = await poster.prepare(threads.map((cid) => ({ parentCid: cid, postCid: cid, content: 'Burst' })));
  const settings = await host.api.call('hosting.settings', ref);
  const save = (changes: object): Promise<unknown> =>
    host.api.call('manager.save', { board, settings: { atBumpLimit: 'sink', bumpLimit: 1000, ...changes } });
  const live = async (): Promise<number | undefined> => (await host.api.call('manager.get', { board })).glance?.live;
  const jobs: Record<string, () => Promise<unknown>> = {
    'a reply to every thread': () => poster.send(replies),
    'publishing every sort': () => host.api.call('hosting.edit', { ...ref, settings: { ...settings, allSorts: true } }),
    'going back to the preset': () => host.api.call('hosting.edit', { ...ref, settings }),
    'archiving and purging five threads': async () => {
      await save({ perPage: FULL - 5, pages: 1, archivePurgeSeconds: 1 });
      await until(async () => (await live()) === FULL - 5);
      await until(async () => (await host.api.call('manager.get', { board })).glance?.countdowns.length === 0);
    },
  };
  for (const [what, job] of Object.entries(jobs)) {
    const work = (): Promise<unknown> => job().then(() => whenPublished(host, board));
    const { waitMs, workMs } = await longestWait(() => host.api.call('hosting.setAside', ref), work, 5);
    const figure = `${waitMs.toFixed(0)} ms, in ${(workMs / 1000).toFixed(1)} s`;
    report(`longest wait, ${what}`, figure, `${LONGEST_WAIT_MS} ms`, waitMs <= LONGEST_WAIT_MS);
  }
  await poster.stop();
}

async function measureOurs(name: string, board: FilledBoard): Promise<Figures> {
  const folder = folderOf(name);
  const host = await serve(folder);
  note(
    `${board.threads.length} threads: from the start to a record`,
    `${(await timed(() => whenPublished(host, board.board))).toFixed(0)} ms`,
  );
  const [pid, peer] = [host.contact.pid, await addressOf(host)];
  const lone = await measureLoneReplies({ pid, peer, folder }, board);
  const memory = residentMegabytes(pid);
  const reads: [number, number][] = [];
  while (reads.length < COLD_READS) reads.push(await readCold(`${name} reader ${reads.length}`, peer, board));
  const commands: number[] = [];
  while (commands.length < COLD_READS) commands.push(await listCold(`${name} lister ${commands.length}`, peer, board));
  if (board.threads.length === FULL) await measureWaits(host, peer, board);
  await host.stop();
  return {
    ...lone,
    memory,
    commandMs: median(commands),
    catalogMs: median(reads.map(([ms]) => ms)),
    paintMs: median(reads.map(([, ms]) => ms)),
  };
}

async function measureStock(board: FilledBoard): Promise<LoneReply & { memory: number }> {
  const folder = folderOf('stock');
  const host = await runStock({ kind: 'host', folder, board: board.board });
  const lone = await measureLoneReplies({ ...host, folder }, board);
  const memory = residentMegabytes(host.pid);
  await host.stop();
  return { ...lone, memory };
}

try {
  const [[smallBoard], [fullBoard]] = [
    await makeBoards(folderOf('small'), { threads: SMALL, replies: REPLIES }),
    await makeBoards(folderOf('full'), { threads: FULL, replies: REPLIES }),
  ];
  if (!smallBoard || !fullBoard) throw new Error('No board was made.');
  cpSync(folderOf('full'), folderOf('stock'), { recursive: true });
  const stockBoard = structuredClone(fullBoard);
  const [small, full] = [await measureOurs('small', smallBoard), await measureOurs('full', fullBoard)];

  const bySize = (what: string, name: keyof Figures, unit: string, ratio: number): void => {
    const figure = `${full[name].toFixed(0)} ${unit}; ${SMALL} threads ${small[name].toFixed(0)} ${unit}; ${(full[name] / small[name]).toFixed(2)}×`;
    report(what, figure, `under ${ratio}×`, full[name] < ratio * small[name]);
  };
  const atMost = (what: string, name: keyof Figures, most: number): void =>
    report(
      what,
      `${full[name].toFixed(2)} MB; ${SMALL} threads ${small[name].toFixed(2)} MB`,
      `${most} MB`,
      full[name] <= most,
    );
  bySize('a lone reply, until it is published', 'ms', 'ms', 2);
  atMost('what the host writes for it', 'writtenMb', 10);
  atMost('the garbage that it leaves', 'garbageMb', 1);
  atMost('the host’s memory', 'memory', 350);
  bySize('the same against the small board', 'memory', 'MB', 1.5);
  bySize('a cold catalog, the whole command', 'commandMs', 'ms', 2);
  bySize('once connected, until it is painted', 'paintMs', 'ms', 2);
  note(
    'once connected, until it is whole',
    `${full.catalogMs.toFixed(0)} ms; ${SMALL} threads ${small.catalogMs.toFixed(0)} ms`,
  );

  const stock = await measureStock(stockBoard);
  const figure = `${full.ms.toFixed(0)} ms; stock ${stock.ms.toFixed(0)} ms; ${(stock.ms / full.ms).toFixed(0)}×`;
  report('a lone reply, against stock pkc-js', figure, '10×', stock.ms >= 10 * full.ms);
  note(
    'stock’s writes, garbage and memory',
    [stock.writtenMb, stock.garbageMb, stock.memory].map((mb) => `${mb.toFixed(0)} MB`).join(', '),
  );
} finally {
  rmSync(root, { recursive: true, force: true });
}
// pkc-js leaves timers behind, which would keep this process alive.
process.exit();
