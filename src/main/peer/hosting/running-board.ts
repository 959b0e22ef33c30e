import { FiveleafError, toProblem, type Problem } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { Throttle } from '#common/async/throttle';
import { describeForLog, type Log } from '#common/disk/log';
import type { HostingEvent } from '#common/peer-protocol';
import { CATCH_UP_MS, type IpfsEngine } from '../ipfs/engine';
import { parseIpnsName } from '../ipfs/ipns-name';
import type { BoardRunner, HostedBoard } from '../pkc';
import { toDetails } from '../reading/board-details';
import { FileKeeper } from './file-keeper';
import { findLimitFault, startCooldown } from './posting-limits';

/** Lets a burst of posts share one pass over the files. It is short, since posters wait for their file's copy. */
const KEEP_FILES_MS = 100;

export interface HostParts {
  runner: BoardRunner;
  engine: IpfsEngine;
  /** pkc-js's data folder. */
  folder: string;
  emit(event: HostingEvent): void;
  log: Log;
}

export interface RunningBoard {
  board: HostedBoard;
  /** Fetches the files that are missing and drops those that are not wanted, after setting `enabled` if it is given. */
  keepFiles(enabled?: boolean): void;
  /** Throws if none of the ids is set aside. */
  purgeSetAside(ids: string[]): void;
  stop(): Promise<void>;
}

/** Starts a board with its posting limits, keeps copies of its files, and reports its state to the core. */
export async function runBoard(
  { engine, emit, log }: HostParts,
  board: HostedBoard,
  keepsFiles: boolean,
): Promise<RunningBoard> {
  const { address, database } = board;
  const keeper = new FileKeeper(
    { engine, board: address, links: database.ipfsLinks, totalBytes: LIMITS.keptBytesPerBoard, log },
    keepsFiles,
  );
  function keepFiles(enabled: boolean = keeper.enabled): void {
    keeper.enabled = enabled;
    keeper.reconcile().catch((error: unknown) => log(describeForLog(error)));
  }

  let hasStarted = false;
  let announced = '';
  /** `diskProblem` is a disk failure since the last published record. `stall` is why the board is not publishing. */
  let diskProblem: Problem | undefined;
  let stall: Problem | undefined;
  function countSetAside(): number | undefined {
    try {
      return board.countSetAside();
    } catch {
      // A database that cannot be read also stops the publishing, and that must still be announced.
      return undefined;
    }
  }
  function announce(): void {
    // The board's database is open only while it runs.
    if (!hasStarted || board.stopped.aborted) return;
    const { record } = board;
    const event: HostingEvent = {
      type: 'hosting',
      board: address,
      state: 'running',
      problem: diskProblem ?? stall,
      isStalled: stall && true,
      setAside: countSetAside(),
      details: record && toDetails(record),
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
  board.stalls.listen((failure) => {
    stall = failure && toProblem(failure);
    announce();
  });
  // A reader who asks just after a post was accepted should get a record that has it.
  engine.beforeAnsweringFor(address, () =>
    board.whenFresh(AbortSignal.any([board.stopped, AbortSignal.timeout(CATCH_UP_MS)])).catch(() => undefined),
  );
  await board.start({
    findFault: (request) => findLimitFault(board, request),
    onStored: (request) => startCooldown(board, request),
  });
  hasStarted = true;
  // A hosted board's posting topic is its address.
  engine.carry(address, { topics: [parseIpnsName(address).topic, address], isHosted: true }, board.stopped);
  announce();
  keepFiles();

  function purgeSetAside(ids: string[]): void {
    if (board.purgeSetAside(ids) === 0 && ids.length > 0)
      throw new FiveleafError('not-found', 'The board has set no such record aside. It may have been purged already.');
    announce();
  }

  function stop(): Promise<void> {
    keeping.close();
    keeper.stop();
    return board.stop();
  }
  return { board, keepFiles, purgeSetAside, stop };
}
