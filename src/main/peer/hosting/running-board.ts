import { FiveleafError, toProblem, type Problem } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import type { SetAside } from '#shared/model/set-aside';
import { describeForLog, type Log } from '#common/disk/log';
import { Throttle } from '#common/async/throttle';
import { CATCH_UP_MS, type IpfsEngine } from '../ipfs/engine';
import { internalsOf } from '../pkc/internals';
import type { LocalBoard } from '../pkc/local-board';
import { storedIpfsLinks } from '../pkc/stored-links';
import type { Pkc } from '../pkc/types';
import type { HostingEvent } from '#common/peer-protocol';
import { parseBoardRecord } from '../wire/board-record';
import { admitPublications } from '../pkc/admission/admit';
import { FileKeeper } from './file-keeper';
import { keepPublishing } from '../pkc/publishing/keep-publishing';
import { limitPageSizes } from '../pkc/publishing/page-limit';
import { countEntries, listEntries, purgeEntries } from '../pkc/database/set-aside-table';
import { toDetails } from '../reading/board-details';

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
  listSetAside(): SetAside[];
  /** Throws if none of them is set aside. */
  purgeSetAside(ids: string[]): void;
  stop(): Promise<void>;
}

/** Starts a board, with its checks on what it takes and publishes, and the keeping of its files. */
export async function runBoard(
  { engine, folder, emit, log }: HostParts,
  board: LocalBoard,
  keepsFiles: boolean,
): Promise<RunningBoard> {
  const { community } = board;
  const { address } = community;
  const host = internalsOf(community);
  const links = (): ReturnType<typeof storedIpfsLinks> => storedIpfsLinks(folder, address);
  const keeper = new FileKeeper(
    { engine, board: address, links, totalBytes: LIMITS.keptBytesPerBoard, log },
    keepsFiles,
  );
  function keepFiles(enabled: boolean = keeper.enabled): void {
    keeper.enabled = enabled;
    keeper.reconcile().catch((error: unknown) => log(describeForLog(error)));
  }

  let hasStarted = false;
  let announced = '';
  /** Why the disk refused something since the last record, and why no record comes out. */
  let diskProblem: Problem | undefined;
  let stall: Problem | undefined;
  function countSetAside(): number | undefined {
    try {
      return countEntries(host._dbHandler._db);
    } catch {
      // A database that cannot be read also stops the publishing, and that must still be announced.
      return undefined;
    }
  }
  function announce(): void {
    // The board's database is open only while it runs.
    if (!hasStarted || board.stopped.aborted) return;
    const record = community.raw.communityIpfs;
    const event: HostingEvent = {
      type: 'hosting',
      board: address,
      state: 'running',
      problem: diskProblem ?? stall,
      isStalled: stall && true,
      setAside: countSetAside(),
      details: record && toDetails(parseBoardRecord(record)),
    };
    if (JSON.stringify(event) !== announced) emit(event);
    announced = JSON.stringify(event);
  }

  const keeping = new Throttle(KEEP_FILES_MS, () => keepFiles());
  board.acceptances.listen(() => keeping.ask());
  board.changes.listen(() => {
    diskProblem = undefined;
    announce();
  });
  board.diskFaults.listen(({ cause, remedy }) => {
    diskProblem = { code: 'internal', message: `Your board cannot take posts: ${cause}. ${remedy}` };
    announce();
  });
  admitPublications(board, folder, log);
  limitPageSizes(host);
  keepPublishing(board, log, (failure) => {
    stall = failure && toProblem(failure);
    announce();
  });
  // A reader who asks just after a post was accepted should get a record that has it.
  engine.beforeAnsweringFor(address, () =>
    board.whenFresh(AbortSignal.any([board.stopped, AbortSignal.timeout(CATCH_UP_MS)])).catch(() => undefined),
  );
  await community.start();
  hasStarted = true;
  announce();
  keepFiles();

  function purgeSetAside(ids: string[]): void {
    if (purgeEntries(host._dbHandler._db, ids) === 0 && ids.length > 0)
      throw new FiveleafError('not-found', 'The board has set no such record aside. It may have been purged already.');
    announce();
  }

  function stop(): Promise<void> {
    keeping.close();
    keeper.stop();
    return board.stop();
  }
  return { board, keepFiles, listSetAside: () => listEntries(host._dbHandler._db), purgeSetAside, stop };
}
