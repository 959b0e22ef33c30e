import type { ApiEvent } from '#shared/api/events';
import type { NetworkSettings } from '#shared/model/network';
import type { Reachability } from '#shared/model/reachability';
import { boardOf } from '#shared/model/refs';
import { Emitter } from '#common/async/emitter';
import type { ReachEvidence } from '#common/reach-evidence';
import type { PeerSupervisor } from '../processes/peer-supervisor';
import type { StoredBoard } from '../store/boards';
import type { Store } from '../store/store';
import type { HostedBoards } from './hosted-boards';
import { judgeReachability } from './judge-reachability';
import type { SeededBoards } from './seeded-boards';

/** How long a command waits for the trackers and the router before it reports that they are still being asked. */
const CHECK_WAIT_MS = 5_000;

interface JudgeParts {
  store: Store;
  peer: PeerSupervisor;
  events: Emitter<ApiEvent>;
  hosted: HostedBoards;
  seeded: SeededBoards;
  networkSettings(): NetworkSettings;
}

/** Keeps the peer's latest evidence, and gives the verdict on each board that this node hosts or seeds. */
export class ReachJudge {
  /** Whether Fiveleaf stays running, and was not started for one command. */
  isResident = false;
  readonly #parts: JudgeParts;
  readonly #changes = new Emitter<void>();
  #evidence: ReachEvidence | undefined;

  constructor(parts: JudgeParts) {
    this.#parts = parts;
    parts.peer.events.listen((event) => {
      if (event.type === 'evidence') this.#take(event.evidence);
    });
    parts.peer.stateChanges.listen((state) => {
      if (state !== 'running' && this.#evidence) this.#take(undefined);
    });
  }

  resume(): void {
    this.isResident = true;
  }

  /** The faults of this node's ports and certificate. */
  warnings(): string[] {
    return this.#evidence?.warnings ?? [];
  }

  verdict(stored: StoredBoard): Reachability | undefined {
    const { hosted, seeded, networkSettings } = this.#parts;
    if (!stored.hosted && !stored.seeded) return undefined;
    const [hosting, seeding, settings] = [hosted.hosting(stored), seeded.seeding(stored), networkSettings()];
    return judgeReachability({
      address: stored.board,
      hosting,
      seeding,
      settings,
      isResident: this.isResident,
      evidence: this.#evidence,
    });
  }

  /** Resolves once no verdict is still being checked, or after a few seconds. */
  async whenChecked(): Promise<void> {
    const late = AbortSignal.timeout(CHECK_WAIT_MS);
    const isChecking = (board: StoredBoard): boolean => this.verdict(board)?.desktop.state === 'checking';
    while (!late.aborted && this.#parts.store.boards.list().some(isChecking))
      await this.#changes.next(late).catch(() => undefined);
  }

  #take(evidence: ReachEvidence | undefined): void {
    const { store, events } = this.#parts;
    this.#evidence = evidence;
    this.#changes.emit();
    events.emit({ type: 'boards' });
    for (const board of store.boards.list()) if (board.seeded) events.emit({ type: 'board', ref: boardOf(board) });
  }
}
