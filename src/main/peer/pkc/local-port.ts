import type { ManagerAction } from '#shared/model/manager';
import { Emitter } from '../../process/emitter';
import type { BoardPort } from '../manager/board-port';
import type { ThreadFacts } from '../manager/facts';
import { signerOf } from './client';
import type { LocalBoard } from './local-board';
import { checkDone, datesOf, editableFields, ensureModerator, revokeModerator, toSubmission } from './owned-board';
import { refusalOf } from './problems';
import { signSubmission } from './publication';
import { storedThreads } from './stored-threads';
import type { Pkc } from './types';

/** The manager's way to a board that runs in this process. */
export class LocalPort implements BoardPort {
  readonly isRemote = false;
  readonly changes = new Emitter<void>();
  readonly lost: AbortSignal;
  readonly #pkc: Pkc;
  readonly #board: LocalBoard;
  readonly #folder: string;
  readonly #stopListening: (() => void)[];
  #dates = new Map<string, number>();

  constructor(pkc: Pkc, board: LocalBoard, folder: string) {
    this.#pkc = pkc;
    this.#board = board;
    this.#folder = folder;
    this.lost = board.stopped;
    this.#stopListening = [board.acceptances, board.changes].map((events) => events.listen(() => this.changes.emit()));
  }

  get address(): string {
    return this.#board.community.address;
  }

  async threads(): Promise<ThreadFacts[]> {
    this.lost.throwIfAborted();
    const threads = storedThreads(this.#folder, this.address);
    this.#dates = datesOf(threads);
    return threads;
  }

  fields(): Record<string, unknown> {
    return editableFields(this.#board.community);
  }

  async edit(fields: Record<string, unknown>): Promise<void> {
    await this.#board.edit(fields);
  }

  async addressOfKey(privateKey: string): Promise<string> {
    return (await signerOf(this.#pkc, privateKey)).address;
  }

  ensureModerator(address: string): Promise<boolean> {
    return ensureModerator(this.#board.community, address);
  }

  revokeRole(address: string): Promise<void> {
    return revokeModerator(this.#board.community, address);
  }

  async moderate(action: ManagerAction, privateKey: string): Promise<void> {
    this.lost.throwIfAborted();
    const submission = toSubmission(action, this.#dates.get(action.postId));
    const { raw } = await signSubmission(this.#pkc, this.address, submission, privateKey);
    const reason = await this.#board.takeModeration(raw.pubsubMessageToPublish);
    if (reason !== undefined) checkDone(refusalOf(reason, undefined));
  }

  async close(): Promise<void> {
    for (const stop of this.#stopListening) stop();
  }
}
