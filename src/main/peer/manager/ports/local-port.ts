import type { ManagerAction } from '#shared/model/manager';
import { Emitter } from '#common/async/emitter';
import type { BoardPort } from '../board-port';
import { withExcludesIn } from '../../wire/excludes';
import type { ThreadFacts } from '../facts';
import {
  checkDone,
  datesOf,
  editableFields,
  ensureModerator,
  revokeModerator,
  toSubmission,
  type Editable,
} from './owned-board';
import { signSubmission } from '../../wire/publication';
import { refusalOf } from '../../posting/refusals';
import { isObject } from '../../wire/well-formed';
import type { LocalBoard } from '../../pkc/local-board';
import { storedThreads } from '../../pkc/stored-threads';

/** The manager's way to a board that runs in this process. */
export class LocalPort implements BoardPort {
  readonly isRemote = false;
  readonly changes = new Emitter<void>();
  readonly lost: AbortSignal;
  readonly #board: LocalBoard;
  readonly #folder: string;
  readonly #stopListening: (() => void)[];
  #dates = new Map<string, number>();

  constructor(board: LocalBoard, folder: string) {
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
    const { settings } = fields;
    await this.#board.edit(isObject(settings) ? { ...fields, settings: withExcludesIn('old', settings) } : fields);
  }

  ensureModerator(address: string): Promise<boolean> {
    return ensureModerator(this.#unpublished(), address);
  }

  revokeRole(address: string): Promise<void> {
    return revokeModerator(this.#unpublished(), address);
  }

  async moderate(action: ManagerAction, privateKey: string): Promise<void> {
    this.lost.throwIfAborted();
    const { name, signer } = this.#board.community;
    const submission = toSubmission(action, name, this.#dates.get(action.postId));
    const reason = await this.#board.takeModeration(signSubmission(signer.address, submission, privateKey).signed);
    if (reason !== undefined) checkDone(refusalOf(reason, undefined));
  }

  async close(): Promise<void> {
    for (const stop of this.#stopListening) stop();
  }

  /** A role counts here at once, so its edit need not wait for a record. */
  #unpublished(): Editable {
    return { fields: () => this.fields(), edit: (fields) => this.#board.community.edit(fields) };
  }
}
