import { isDeepStrictEqual } from 'node:util';
import type { ManagerAction } from '#shared/model/manager';
import { Emitter } from '#common/async/emitter';
import type { BoardPort } from '../board-port';
import { withExcludesIn } from '../../wire/excludes';
import type { ThreadFacts } from '../facts';
import {
  checkDone,
  datesOf,
  ensureModerator,
  revokeModerator,
  roleOf,
  toSubmission,
  type Editable,
} from './owned-board';
import { signSubmission } from '../../wire/publication';
import { refusalOf } from '../../posting/refusals';
import type { SentModeration } from '../../wire/request';
import { isObject } from '../../wire/well-formed';
import type { HostedBoard, Room } from '../../pkc';
import { bumpRulesIn, withBumpLimit } from '../../wire/page-settings';
import { StoredThreads } from './stored-threads';

/** The `BoardPort` for a board that runs in this process. */
export class LocalPort implements BoardPort {
  readonly isRemote = false;
  readonly isOrderPending = false;
  readonly changes = new Emitter<void>();
  readonly lost: AbortSignal;
  readonly #board: HostedBoard;
  readonly #stopListening: (() => void)[];
  #threads: StoredThreads | undefined;
  #hasRoom = false;
  #dates = new Map<string, number>();

  constructor(board: HostedBoard) {
    this.#board = board;
    this.lost = board.stopped;
    this.#stopListening = [board.acceptances, board.changes].map((events) => events.listen(() => this.changes.emit()));
  }

  get address(): string {
    return this.#board.address;
  }

  get noArchive(): boolean {
    return this.#board.fields.features?.noArchive === true;
  }

  async threads(_known: readonly string[], previewed?: { limit: number | undefined }): Promise<ThreadFacts[]> {
    this.lost.throwIfAborted();
    const rules = bumpRulesIn(this.#board.pages);
    if (previewed && previewed.limit !== rules.limit) {
      const others = new StoredThreads(this.#board, { ...rules, ...previewed });
      return others.all().finally(others.close);
    }
    if (!this.#threads || !isDeepStrictEqual(rules, this.#threads.rules)) {
      this.#threads?.close();
      this.#threads = new StoredThreads(this.#board, rules);
    }
    const threads = await this.#threads.all();
    this.#dates = datesOf(threads);
    return threads;
  }

  async setBumpLimit(limit: number | undefined): Promise<boolean> {
    this.lost.throwIfAborted();
    this.#board.setPages(withBumpLimit(this.#board.pages, limit));
    return true;
  }

  setRoom(room: Room): void {
    this.#board.room = room;
    this.#hasRoom = true;
  }

  takedowns(): { areUnsettled: boolean; settle(): void } {
    this.lost.throwIfAborted();
    const takedowns = this.#board.records.takedowns();
    const settle = (): void => {
      if (this.lost.aborted) return;
      takedowns.settle();
      this.#board.settlements.emit();
    };
    return { ...takedowns, settle };
  }

  fields(): Record<string, unknown> {
    return { ...this.#board.fields };
  }

  async edit(fields: Record<string, unknown>): Promise<void> {
    const { settings } = fields;
    await this.#board.edit(isObject(settings) ? { ...fields, settings: withExcludesIn('old', settings) } : fields);
  }

  async ensureModerator(address: string): Promise<boolean> {
    const wasGiven = await ensureModerator(this.#roles(), address);
    this.lost.throwIfAborted();
    // A key with a higher role is also a person's, whose moderations are not the manager's.
    if (roleOf(this.fields(), address) === 'moderator') this.#board.records.noteManager(address);
    return wasGiven;
  }

  revokeRole(address: string): Promise<void> {
    return revokeModerator(this.#roles(), address);
  }

  async moderate(action: ManagerAction, privateKey: string): Promise<void> {
    this.lost.throwIfAborted();
    const { name, key } = this.#board;
    const submission = toSubmission(action, name, this.#dates.get(action.postId));
    const reason = await this.#board.takeModeration(
      signSubmission(key, submission, privateKey).signed as SentModeration,
    );
    if (reason !== undefined) checkDone(refusalOf(reason, undefined));
  }

  async close(): Promise<void> {
    for (const stop of this.#stopListening) stop();
    this.#threads?.close();
    if (this.#hasRoom) this.#board.room = undefined;
  }

  #roles(): Editable {
    return { fields: () => this.fields(), edit: ({ roles }) => this.#board.setRoles(roles) };
  }
}
