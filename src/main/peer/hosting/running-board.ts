import type { DiskFault } from '#shared/model/disk-faults';
import { LIMITS } from '#shared/model/limits';
import { describeForLog, type Log } from '../../process/log';
import { Throttle } from '../../process/throttle';
import { CATCH_UP_MS, type IpfsEngine } from '../ipfs/engine';
import type { LocalBoard } from '../pkc/local-board';
import { storedIpfsLinks } from '../pkc/stored-links';
import type { Pkc } from '../pkc/types';
import type { HostingEvent } from '../protocol';
import { FileKeeper } from './file-keeper';
import { findLimitFault, startCooldown } from './posting-limits';
import { toDetails } from '../pkc/board-details';

/** Going through a board's files takes a while, so a burst of posts shares that. Their posters wait for it. */
const KEEP_FILES_MS = 100;

export interface HostParts {
  pkc: Pkc;
  engine: IpfsEngine;
  /** pkc-js's data folder. */
  folder: string;
  emit(event: HostingEvent): void;
  log: Log;
}

export interface RunningBoard {
  board: LocalBoard;
  /** Fetches the files that are missing and drops those that are not wanted, after changing the switch if given. */
  keepFiles(enabled?: boolean): void;
  stop(): Promise<void>;
}

/** Starts a board, with its posting limits and the keeping of its files. */
export async function runBoard(
  { engine, folder, emit, log }: HostParts,
  board: LocalBoard,
  keepsFiles: boolean,
): Promise<RunningBoard> {
  const { community } = board;
  const { address } = community;
  const links = (): ReturnType<typeof storedIpfsLinks> => storedIpfsLinks(folder, address);
  const keeper = new FileKeeper(
    { engine, board: address, links, totalBytes: LIMITS.keptBytesPerBoard, log },
    keepsFiles,
  );
  function keepFiles(enabled: boolean = keeper.enabled): void {
    keeper.enabled = enabled;
    keeper.reconcile().catch((error: unknown) => log(describeForLog(error)));
  }

  let announced = '';
  function announce(fault?: DiskFault): void {
    const record = community.raw.communityIpfs;
    const event: HostingEvent = {
      type: 'hosting',
      board: address,
      state: 'running',
      problem: fault && { code: 'internal', message: `Your board cannot take posts: ${fault.cause}. ${fault.remedy}` },
      details: record && toDetails(record),
    };
    if (JSON.stringify(event) !== announced && !board.stopped.aborted) emit(event);
    announced = JSON.stringify(event);
  }

  const keeping = new Throttle(KEEP_FILES_MS, () => keepFiles());
  board.acceptances.listen(() => keeping.ask());
  board.changes.listen(() => announce());
  board.diskFaults.listen(announce);
  board.beforeStoring(
    (request) => findLimitFault(folder, community, request),
    (request) => startCooldown(community, request),
  );
  // A reader who asks just after a post was accepted should get a record that has it.
  engine.beforeAnsweringFor(address, () =>
    board.whenFresh(AbortSignal.any([board.stopped, AbortSignal.timeout(CATCH_UP_MS)])).catch(() => undefined),
  );
  await community.start();
  announce();
  keepFiles();

  function stop(): Promise<void> {
    keeping.close();
    keeper.stop();
    return board.stop();
  }
  return { board, keepFiles, stop };
}
