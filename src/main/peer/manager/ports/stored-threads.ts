import { giveWay } from '#common/async/slices';
import type { HostedBoard, StoredThread } from '../../pkc';
import type { BumpRules } from '../../wire/bump';
import { whyHidden } from '../../wire/why-hidden';
import { summarise, type ThreadFacts } from '../facts';
import { titleOf } from '../../wire/post-title';

function factsOf({ op, replies }: StoredThread, rules: BumpRules): ThreadFacts {
  const { id, number, timestamp, subject, text, pinned = false, archived = false, archivedBy, reason } = op;
  const unlisted = whyHidden(op) !== undefined;
  const title = (): string => (unlisted ? '' : titleOf(subject, text));
  return {
    id,
    number,
    timestamp,
    title,
    pinned,
    archived,
    archivedBy,
    reason,
    unlisted,
    ...summarise(op, replies, rules),
  };
}

/** A hosted board's threads under one set of bump rules, from its database. Only those that change are read again. */
export class StoredThreads {
  readonly rules: BumpRules;
  readonly close: () => void;
  readonly #board: HostedBoard;
  readonly #facts = new Map<string, ThreadFacts>();
  readonly #stale: Set<string>;

  constructor(board: HostedBoard, rules: BumpRules) {
    this.rules = rules;
    this.#board = board;
    this.#stale = new Set(board.database.threadIds());
    this.close = board.threadChanges.listen((id) => this.#stale.add(id));
  }

  async all(): Promise<ThreadFacts[]> {
    // A thread that changes during a pause joins the set again, so the result is the board as it is at the end.
    for (const id of this.#stale) {
      this.#board.stopped.throwIfAborted();
      const thread = this.#board.database.thread(id);
      if (thread && whyHidden(thread.op) !== 'queue') this.#facts.set(id, factsOf(thread, this.rules));
      else this.#facts.delete(id);
      this.#stale.delete(id);
      if (this.#stale.size > 0) await giveWay();
    }
    return [...this.#facts.values()];
  }
}
