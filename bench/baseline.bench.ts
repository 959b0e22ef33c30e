import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { addReplies, addressOf, generateBoard, readBoard, type GeneratedBoard } from './generated-board';
import { median, report, residentMegabytes, timed, until } from './measure';
import { runCommand, serve } from './served-node';
import { runStock } from './stock/run';

// Times Fiveleaf against stock pkc-js. Both use our IPFS engine, and take turns, each time in a new process.

const THREADS = 60;
const REPLIES = 300;
const ROUNDS = 7;
/** The Node that npm runs on, where the benchmark itself runs on the one that Fiveleaf brings. */
const SYSTEM_NODE = process.env.npm_node_execpath ?? process.execPath;

type Figures = Record<'cold' | 'again' | 'start' | 'offline' | 'storedMemory' | 'peerMemory', number>;

const root = mkdtempSync(path.join(tmpdir(), 'fiveleaf-bench-'));
const folderOf = (name: string): string => path.join(root, name);

async function readWithStock(folder: string, peer: string, { board, thread }: GeneratedBoard): Promise<Figures> {
  const job = { kind: 'read', folder, peer, board, thread, replies: REPLIES } as const;
  const first = await runStock(job);
  const memory = residentMegabytes(first.pid);
  await first.stop();
  const second = await runStock(job);
  await second.stop();
  const start = await timed(() =>
    once(spawn(process.execPath, ['--eval', 'import("@pkcprotocol/pkc-js").then(() => process.exit())']), 'exit'),
  );
  return { cold: first.ms, again: second.ms, start, offline: start, storedMemory: memory, peerMemory: memory };
}

async function readWithFiveleaf(folder: string, peer: string, board: GeneratedBoard): Promise<Figures> {
  const first = await serve(folder, '--peer', peer);
  await until(async () => (await first.api.call('node.start', {})).connectedCount > 0);
  const cold = await timed(() => readBoard(first, board, REPLIES, true));
  const peerMemory = residentMegabytes(first.contact.pid);
  await first.stop();

  const began = performance.now();
  const second = await serve(folder);
  const again = await timed(() => readBoard(second, board, REPLIES, false));
  const start = performance.now() - began;
  const storedMemory = residentMegabytes(second.contact.pid);
  await second.stop();
  const route = `${board.board}/thread/${board.thread}`;
  const offline = await timed(() => runCommand(folder, ['thread', route, '--offline'], SYSTEM_NODE));
  return { cold, again, start, offline, storedMemory, peerMemory };
}

function compare(what: string, ours: number, stock: number, unit: string, ratio: number): void {
  const figure = `${ours.toFixed(0)} ${unit}; stock ${stock.toFixed(0)} ${unit}; ${(stock / ours).toFixed(1)}×`;
  report(what, figure, `${ratio}×`, stock >= ratio * ours);
}

try {
  let host = await serve(folderOf('host'));
  const board = await generateBoard(host, THREADS);
  await host.stop();

  cpSync(folderOf('host'), folderOf('stock-host'), { recursive: true });
  const stockHost = await runStock({ kind: 'host', folder: folderOf('stock-host'), board: board.board });
  const stockAccepts = await addReplies(stockHost.peer, board, REPLIES);
  await stockHost.stop();
  host = await serve(folderOf('host'));
  const peer = await addressOf(host);
  const accepts = await addReplies(peer, board, REPLIES);

  const [ours, stock]: [Figures[], Figures[]] = [[], []];
  for (let round = 0; round < ROUNDS; round++) {
    stock.push(await readWithStock(folderOf(`stock-${round}`), peer, board));
    ours.push(await readWithFiveleaf(folderOf(`reader-${round}`), peer, board));
  }
  await host.stop();

  const row = (what: string, name: keyof Figures, unit: string, ratio: number): void =>
    compare(what, median(ours.map((each) => each[name])), median(stock.map((each) => each[name])), unit, ratio);
  row(`cold read, ${THREADS} threads and ${REPLIES} replies`, 'cold', 'ms', 3);
  row('the same after a restart', 'again', 'ms', 30);
  row('process start until that is served', 'start', 'ms', 6);
  const version = execFileSync(SYSTEM_NODE, ['--version'], { encoding: 'utf8' }).trim();
  row(`thread --offline, from Node ${version}`, 'offline', 'ms', 6);
  compare(`a host accepting ${REPLIES} replies, each`, accepts, stockAccepts, 'ms', 5);
  row('memory, reading stored threads', 'storedMemory', 'MB', 3);
  row('memory, core and peer together', 'peerMemory', 'MB', 1);
} finally {
  rmSync(root, { recursive: true, force: true });
}
// pkc-js leaves timers behind, which would keep this process alive.
process.exit();
