import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import Sqlite from 'better-sqlite3';
import { FIVECHAN } from '#shared/model/refs';
import { fillBoard, type BoardShape } from '../e2e/support/full-board';
import { median, writtenMegabytes } from './measure';
import { serve, type ServedNode } from './served-node';
import { startPoster } from './stock/poster';

const REPLIES = 7;
/** A host may tidy up, or publish a second record, after the first. The next reply is lone only after that. */
const QUIET_MS = 1_500;

export interface FilledBoard {
  board: string;
  /** The least recently bumped first. */
  threads: string[];
}

/** Leaves a node in the folder that has published these boards, and is stopped. */
export async function makeBoards(folder: string, shape: BoardShape, count = 1): Promise<FilledBoard[]> {
  const maker = await serve(folder);
  const addresses: string[] = [];
  while (addresses.length < count) {
    const { board } = await maker.api.call('board.create', { title: 'Generated', challenge: 'none' });
    await maker.api.call('manager.save', { board, settings: { atBumpLimit: 'sink', bumpLimit: 1000 } });
    addresses.push(board);
  }
  await maker.stop();
  const boards: FilledBoard[] = [];
  // One at a time, since a node is given only so long to start.
  for (const board of addresses) {
    boards.push({ board, threads: fillBoard(folder, board, shape) });
    const host = await serve(folder);
    await whenPublished(host, board);
    await host.stop();
  }
  return boards;
}

/** An edit that changes nothing returns once a record is out, and unlike a read leaves the host's own cache empty. */
export async function whenPublished({ api }: ServedNode, board: string): Promise<void> {
  const ref = { site: FIVECHAN, board };
  for (let tries = 1; ; tries++) {
    try {
      await api.call('hosting.edit', { ...ref, settings: await api.call('hosting.settings', ref) });
      return;
    } catch (error) {
      // A board of 45,000 posts takes longer to publish from nothing than a call may.
      if (tries === 10) throw error;
    }
  }
}

function storedMegabytes(folder: string): number {
  const db = new Sqlite(path.join(folder, 'ipfs', 'ipfs.sqlite'), { readonly: true });
  const bytes = db.prepare<[], number>('SELECT total(length(data)) FROM blocks').pluck().get() ?? 0;
  db.close();
  return bytes / 1e6;
}

export interface LoneReply {
  ms: number;
  /** All that the host's processes write, to disk and sockets. */
  writtenMb: number;
  /** The growth of the embedded engine's blocks, of which the reply itself is a few kilobytes. */
  garbageMb: number;
}

/**
 * The median cost of a reply from another node, until that node hears of a record that has it. Each goes to the last
 * thread of the board, which is the dearest to bump.
 */
export async function measureLoneReplies(
  host: { pid: number; peer: string; folder: string },
  { board, threads }: FilledBoard,
): Promise<LoneReply> {
  const poster = await startPoster(host.peer, board);
  const figures: LoneReply[] = [];
  while (figures.length < REPLIES) {
    const thread = threads.shift() ?? '';
    const requests = await poster.prepare([{ parentCid: thread, postCid: thread, content: 'Lone. '.repeat(33) }]);
    const { whenNewPost } = await poster.watch();
    const [written, stored, began] = [writtenMegabytes(host.pid), storedMegabytes(host.folder), performance.now()];
    const [heardAt] = await Promise.all([whenNewPost(), poster.send(requests)]);
    await delay(Math.max(QUIET_MS, heardAt - began));
    figures.push({
      ms: heardAt - began,
      writtenMb: writtenMegabytes(host.pid) - written,
      garbageMb: storedMegabytes(host.folder) - stored,
    });
    threads.push(thread);
  }
  await poster.stop();
  const middle = (name: keyof LoneReply): number => median(figures.map((each) => each[name]));
  return { ms: middle('ms'), writtenMb: middle('writtenMb'), garbageMb: middle('garbageMb') };
}
