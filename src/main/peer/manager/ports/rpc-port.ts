import { FiveleafError, messageOf, toProblem } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import type { ManagerAction } from '#shared/model/manager';
import { addressOfPrivateKey } from '#common/fivechan/keys';
import { orAbort, withDeadline } from '#common/async/deadlines';
import type { Emitter } from '#common/async/emitter';
import type { BoardPort, NodeChoice } from '../board-port';
import { withBumpLimitIn } from './bump-sort';
import { exempting } from '../../wire/excludes';
import type { ThreadFacts } from '../facts';
import { checkDone, datesOf, ensureModerator, revokeModerator, roleOf, toSubmission } from './owned-board';
import { runExchange } from '../../posting/exchange';
import { signSubmission } from '../../wire/publication';
import type { BoardCopy } from '../../reading/board-source';
import { bumpRulesOf } from '../../reading/sorts';
import { editableFields } from '../../wire/board-fields';
import { isObject } from '../../wire/well-formed';
import { editBoard, fieldsOf } from '../../rpc/board-edits';
import { NodeConnection } from '../../rpc/connection';
import { nodeLine } from '../../rpc/node-line';
import { PublishedThreads } from './published-threads';
import { SubscribedBoard } from '../../rpc/subscribed-board';

/** An idle board publishes every 15 minutes. A longer silence may be a subscription that has died unnoticed. */
const SILENCE_MS = 20 * 60_000;

/** The `BoardPort` for a board on a PKC RPC node. */
export class RpcPort implements BoardPort {
  readonly isRemote = true;
  readonly changes: Emitter<void>;
  readonly lost: AbortSignal;
  readonly #board: SubscribedBoard;
  readonly #threads: PublishedThreads;
  readonly #silence: NodeJS.Timeout;
  readonly #where: string;
  /** The date of the record that was out when the bump limit was last written. */
  #limitWrittenAt = 0;
  #dates = new Map<string, number>();

  static async open(address: string, choice: NodeChoice): Promise<RpcPort> {
    const node = await NodeConnection.open(choice);
    const own = await findOwnBoard(node, address, choice);
    const late = (): Error =>
      own === undefined
        ? notThere(address, node.where)
        : new FiveleafError('unreachable', `The board did not answer through ${node.where}.`);
    try {
      if (choice.mustOwn && own === undefined) throw late();
      return new RpcPort(await describe(node, own ?? address, late));
    } catch (error) {
      node.close();
      throw error instanceof FiveleafError ? error : late();
    }
  }

  private constructor(board: SubscribedBoard) {
    const { node } = board;
    this.#board = board;
    this.#where = node.where;
    this.changes = board.changes;
    this.lost = node.lost.signal;
    this.#threads = new PublishedThreads(board);
    this.#silence = setTimeout(
      () => node.lost.abort(new Error('The board has not published for 20 minutes.')),
      SILENCE_MS,
    ).unref();
    board.changes.listen(() => this.#silence.refresh());
    // A subscription does not survive the board's restart or change of address, so either one forces a reconnect.
    const listing = (): { started?: boolean | undefined } | undefined =>
      node.boards.find(({ address }) => address === this.address);
    let wasStarted = listing()?.started;
    node.boardChanges.listen(() => {
      const listed = listing();
      if (this.#isOwned() && !listed) node.lost.abort(new Error('The board has changed its address, or been deleted.'));
      if (listed?.started && wasStarted === false) node.lost.abort(new Error('The board has been started again.'));
      wasStarted = listed?.started;
    });
  }

  get address(): string {
    return this.#board.address;
  }

  get boardKey(): string | undefined {
    return this.address.includes('.') ? keyOf(this.#board) : undefined;
  }

  get noArchive(): boolean {
    return this.#board.copy?.record.features?.noArchive === true;
  }

  get isOrderPending(): boolean {
    return this.#copy().record.updatedAt <= this.#limitWrittenAt;
  }

  async threads(known: readonly string[]): Promise<ThreadFacts[]> {
    const threads = await orAbort(this.#threads.all(this.#copy(), known, this.lost), this.lost);
    this.#dates = datesOf(threads);
    return threads;
  }

  async setBumpLimit(limit: number | undefined): Promise<boolean> {
    const { record } = this.#copy();
    const settings = this.#isOwned() ? this.fields().settings : undefined;
    const wanted = isObject(settings) ? withBumpLimitIn(settings, limit) : undefined;
    if (!wanted) return bumpRulesOf(record)?.limit === limit;
    if (wanted === settings) return true;
    try {
      await this.edit({ settings: wanted });
    } catch (error) {
      // The other rules must go on.
      if (toProblem(error).code === 'refused') return false;
      throw error;
    }
    this.#limitWrittenAt = record.updatedAt;
    return true;
  }

  fields(): Record<string, unknown> {
    this.#checkOwned();
    return editableFields(fieldsOf(this.#board));
  }

  async edit(fields: Record<string, unknown>): Promise<void> {
    this.#checkOwned();
    const late = (): Error => new FiveleafError('unreachable', `${this.#where} did not confirm a change to the board.`);
    try {
      await withDeadline(LIMITS.confirmSeconds, late, () => editBoard(this.#board, fields));
    } catch (error) {
      if (error instanceof FiveleafError) throw error;
      throw new FiveleafError('refused', `The node refused a change to the board: ${messageOf(error)}`);
    }
  }

  /** A board that the node only reads can be managed too, if its owner has given the key the role. */
  async ensureModerator(address: string): Promise<boolean> {
    if (!this.#isOwned() && roleOf(fieldsOf(this.#board), address)) return false;
    if (!this.#isOwned())
      throw new Error(`The board is not hosted on ${this.#where}, and ${address} is not one of its moderators.`);
    const wasAdded = await ensureModerator(this, address);
    // Exempt the manager from challenges: pkc-js gives a new board a question that not even moderators can answer.
    const fields = this.fields();
    const settings =
      isObject(fields.settings) && exempting(fields.settings, address, roleOf(fields, address) ?? 'moderator');
    if (settings) await this.edit({ settings });
    return wasAdded;
  }

  revokeRole(address: string): Promise<void> {
    return revokeModerator(this, address);
  }

  async moderate(action: ManagerAction, privateKey: string): Promise<void> {
    const board = this.#copy();
    const submission = toSubmission(action, board.name, this.#dates.get(action.postId));
    const verdict = await runExchange(signSubmission(board.key, submission, privateKey), {
      line: nodeLine(this.#board.node),
      board,
      poster: { network: 'public', address: addressOfPrivateKey(privateKey) },
      ask: () =>
        Promise.reject(new Error('The board challenges its moderators. Exclude their role from its challenges.')),
      signal: this.lost,
    });
    checkDone(verdict);
    if (action.kind === 'purge') this.#threads.forget(action.postId);
  }

  async close(): Promise<void> {
    clearTimeout(this.#silence);
    this.#board.node.close();
  }

  #copy(): BoardCopy {
    const { copy, fault } = this.#board;
    if (!copy) throw fault ?? new Error('The board has never been started on its node.');
    return copy;
  }

  #isOwned(): boolean {
    return this.#board.own !== undefined;
  }

  #checkOwned(): void {
    if (!this.#isOwned()) throw notThere(this.address, this.#where);
  }
}

/** Subscribes to a board, and returns once the node has described it. */
function describe(node: NodeConnection, address: string, late: () => Error): Promise<SubscribedBoard> {
  const board = new SubscribedBoard(node, address);
  return withDeadline(LIMITS.reachSeconds, late, async (signal) => {
    await Promise.all([board.changes.next(signal), board.subscribe()]);
    return board;
  });
}

/** A board that has never been started has no record yet. */
function keyOf({ copy, own }: SubscribedBoard): string | undefined {
  return (
    copy?.key ?? (isObject(own?.signer) && typeof own.signer.address === 'string' ? own.signer.address : undefined)
  );
}

/** The address under which the node hosts the board now. The board may have been named or renamed since `address`. */
async function findOwnBoard(
  node: NodeConnection,
  address: string,
  { mustOwn, boardKey = address }: NodeChoice,
): Promise<string | undefined> {
  const listedAs = (wanted: string): string | undefined =>
    node.boards.find((board) => board.address === wanted || board.key === wanted)?.address;
  const listed = listedAs(address) ?? (mustOwn ? undefined : listedAs(boardKey));
  if (listed !== undefined || mustOwn) return listed;
  // An older node lists a named board without its key.
  for (const { address: name } of node.boards.filter((each) => !each.key && each.address.includes('.'))) {
    const board = await describe(node, name, () => new Error('The node did not describe the board.')).catch(
      () => undefined,
    );
    if (board && keyOf(board) === boardKey) return name;
  }
  return undefined;
}

function notThere(address: string, where: string): FiveleafError {
  return new FiveleafError(
    'not-found',
    `Board "${address}" not found: it is hosted neither here nor on the node at ${where}.`,
  );
}
