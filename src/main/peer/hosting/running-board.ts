import type { Hosting } from '#shared/model/board';
import { FiveleafError, toProblem, type Problem } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { nowInSeconds } from '#common/async/deadlines';
import { Throttle } from '#common/async/throttle';
import { describeForLog, type Log } from '#common/disk/log';
import type { HostingEvent } from '#common/peer-protocol';
import { CATCH_UP_MS, type IpfsEngine } from '../ipfs/engine';
import { parseIpnsName } from '../ipfs/ipns-name';
import type { BoardRunner, HostedBoard } from '../pkc';
import { toDetails } from '../reading/board-details';
import { rulesOf } from './board-rules';
import { BoardBrakes } from './brakes/board-brakes';
import type { FileChecks } from './brakes/file-checks';
import { FileKeeper } from './file-keeper';

/** Lets a burst of posts share one pass over the files. It is short, since posters wait for their file's copy. */
const KEEP_FILES_MS = 100;
/** Lets a flood's refusals share one report to the core. */
const ANNOUNCE_MS = 500;
/** After this long without a stopped post, the brakes count from nothing again. */
const QUIET_SECONDS = 3600;

export interface HostParts {
  runner: BoardRunner;
  engine: IpfsEngine;
  /** pkc-js's data folder. */
  folder: string;
  files: FileChecks;
  emit(event: HostingEvent): void;
  log: Log;
}

export interface RunningBoard {
  board: HostedBoard;
  brakes: BoardBrakes;
  /** Fetches the files that are missing and drops those that are not wanted, after setting `enabled` if it is given. */
  keepFiles(enabled?: boolean): void;
  /** Throws if none of the ids is set aside. */
  purgeSetAside(ids: string[]): void;
  stop(): Promise<void>;
}

/** Starts a board with its posting limits and its brakes, keeps copies of its files, and reports its state to the core. */
export async function runBoard(
  { engine, files, emit, log }: HostParts,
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
  let braked: Hosting['braked'];
  const brakedLately = (): Hosting['braked'] =>
    braked && nowInSeconds() - braked.at < QUIET_SECONDS ? braked : undefined;
  function count(): Pick<Hosting, 'setAside' | 'queued' | 'reported'> | undefined {
    try {
      const { queued, reported } = board.records.countWaiting();
      return { setAside: board.countSetAside(), queued: queued || undefined, reported: reported || undefined };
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
      ...count(),
      braked: brakedLately(),
      details: record && toDetails(record),
    };
    if (JSON.stringify(event) !== announced) emit(event);
    announced = JSON.stringify(event);
  }

  const keeping = new Throttle(KEEP_FILES_MS, () => keepFiles());
  const announcing = new Throttle(ANNOUNCE_MS, announce);
  const brakes = new BoardBrakes(board, files);
  brakes.stops.listen((kind) => {
    braked = { held: 0, refused: 0, ...brakedLately(), at: nowInSeconds() };
    braked[kind]++;
    announcing.ask();
  });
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
  await board.start(rulesOf(board, brakes, announce));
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
    announcing.close();
    keeper.stop();
    return board.stop();
  }
  return { board, brakes, keepFiles, purgeSetAside, stop };
}
