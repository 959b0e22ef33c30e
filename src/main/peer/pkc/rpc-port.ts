import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import type { ManagerAction } from '#shared/model/manager';
import { withoutKey } from '../../manager-files/locations';
import { orAbort, withDeadline } from '../../process/deadlines';
import { Emitter } from '../../process/emitter';
import type { BoardPort, NodeChoice } from '../manager/board-port';
import type { ThreadFacts } from '../manager/facts';
import { signerOf } from './client';
import { runExchange } from './exchange';
import {
  checkDone,
  datesOf,
  editableFields,
  ensureModerator,
  revokeModerator,
  toSubmission,
  type OwnedCommunity,
} from './owned-board';
import { describePkcError } from './problems';
import { signSubmission } from './publication';
import { PublishedThreads } from './published-threads';
import { connectToNode, type RpcConnection } from './rpc-connection';
import type { Community, Pkc } from './types';

/** An idle board publishes every 15 minutes. A longer silence may be a subscription that has died unnoticed. */
const SILENCE_MS = 20 * 60_000;

/** The manager's way to a board on a PKC RPC node. */
export class RpcPort implements BoardPort {
  readonly isRemote = true;
  readonly changes = new Emitter<void>();
  readonly lost: AbortSignal;
  readonly #connection: RpcConnection;
  readonly #community: Community & OwnedCommunity;
  readonly #threads: PublishedThreads;
  readonly #silence: NodeJS.Timeout;
  readonly #where: string;
  #dates = new Map<string, number>();

  static async open(address: string, node: NodeChoice): Promise<RpcPort> {
    const connection = await connectToNode(node);
    const where = withoutKey(node.rpcUrl);
    const own = await findOwnBoard(connection.pkc, address, node);
    const isOwn = own !== undefined;
    const late = (): Error =>
      isOwn ? new FiveleafError('unreachable', `The board did not answer through ${where}.`) : notThere(address, where);
    let port: RpcPort | undefined;
    try {
      if (node.mustOwn && !isOwn) throw late();
      return await withDeadline(LIMITS.reachSeconds, late, async (signal) => {
        const community = (await connection.pkc.createCommunity({ address: own ?? address })) as Community &
          OwnedCommunity;
        port = new RpcPort(connection, community, where);
        await Promise.all([port.changes.next(signal), community.update()]);
        return port;
      });
    } catch (error) {
      await (port ?? connection).close();
      throw error instanceof FiveleafError ? error : late();
    }
  }

  private constructor(connection: RpcConnection, community: Community & OwnedCommunity, where: string) {
    this.#connection = connection;
    this.#community = community;
    this.#where = where;
    this.lost = connection.lost.signal;
    this.#threads = new PublishedThreads(connection.pkc, community);
    this.#silence = setTimeout(
      () => connection.lost.abort(new Error('The board has not published for 20 minutes.')),
      SILENCE_MS,
    ).unref();
    community.on('update', () => {
      this.#silence.refresh();
      this.changes.emit();
    });
    // A subscription that was made before the board started does not follow it to a new address.
    connection.pkc.on('communitieschange', (addresses) => {
      if (this.#isOwned() && !addresses.includes(this.address))
        connection.lost.abort(new Error('The board has changed its address, or been deleted.'));
    });
    // With no listener it would end the process. What matters shows as a failed action or a silence.
    community.on('error', () => undefined);
  }

  get address(): string {
    return this.#community.address;
  }

  get boardKey(): string | undefined {
    return this.address.includes('.') ? this.#community.publicKey : undefined;
  }

  async threads(known: readonly string[]): Promise<ThreadFacts[]> {
    if (!this.#community.raw.communityIpfs) throw new Error('The board has never been started on its node.');
    const threads = await orAbort(this.#threads.all(known, this.lost), this.lost);
    this.#dates = datesOf(threads);
    return threads;
  }

  fields(): Record<string, unknown> {
    this.#checkOwned();
    return editableFields(this.#community);
  }

  async edit(fields: Record<string, unknown>): Promise<void> {
    await this.#asOwner(() => this.#community.edit(fields));
  }

  async addressOfKey(privateKey: string): Promise<string> {
    return (await signerOf(this.#connection.pkc, privateKey)).address;
  }

  /** A board that the node only reads can be managed too, if its owner has given the key the role. */
  async ensureModerator(address: string): Promise<boolean> {
    if (!this.#isOwned() && this.#community.roles?.[address]) return false;
    if (!this.#isOwned())
      throw new Error(`The board is not hosted on ${this.#where}, and ${address} is not one of its moderators.`);
    return this.#asOwner(async () => {
      const wasAdded = await ensureModerator(this.#community, address);
      await this.#exemptFromChallenges(address);
      return wasAdded;
    });
  }

  revokeRole(address: string): Promise<void> {
    return this.#asOwner(() => revokeModerator(this.#community, address));
  }

  async moderate(action: ManagerAction, privateKey: string): Promise<void> {
    const { pkc } = this.#connection;
    const publication = await signSubmission(
      pkc,
      this.address,
      toSubmission(action, this.#dates.get(action.postId)),
      privateKey,
    );
    const ask = (): Promise<never> =>
      Promise.reject(new Error('The board challenges its moderators. Exclude their role from its challenges.'));
    const poster = { network: 'public', address: await this.addressOfKey(privateKey) } as const;
    checkDone(await runExchange(publication, undefined, poster, { ask, signal: this.lost }));
    if (action.kind === 'purge') this.#threads.forget(action.postId);
  }

  async close(): Promise<void> {
    clearTimeout(this.#silence);
    await this.#connection.close();
  }

  /** A new board asks everyone a question that nobody can answer, its moderators included. */
  async #exemptFromChallenges(address: string): Promise<void> {
    const { settings, roles } = this.#community;
    const role = roles?.[address]?.role ?? 'moderator';
    const exempts = (rule: { role?: string[]; address?: string[] }): boolean =>
      Object.keys(rule).length === 1 && Boolean(rule.role?.includes(role) || rule.address?.includes(address));
    if (!settings?.challenges?.some(({ exclude }) => !exclude?.some(exempts))) return;
    const challenges = settings.challenges.map((challenge) =>
      challenge.exclude?.some(exempts)
        ? challenge
        : { ...challenge, exclude: [...(challenge.exclude ?? []), { address: [address] }] },
    );
    await this.#community.edit({ settings: { ...settings, challenges } });
  }

  #isOwned(): boolean {
    return this.#community.settings !== undefined;
  }

  #checkOwned(): void {
    if (!this.#isOwned()) throw notThere(this.address, this.#where);
  }

  async #asOwner<T>(work: () => Promise<T>): Promise<T> {
    this.#checkOwned();
    const late = (): Error => new FiveleafError('unreachable', `${this.#where} did not confirm a change to the board.`);
    try {
      return await withDeadline(LIMITS.confirmSeconds, late, () => orAbort(work(), this.lost));
    } catch (error) {
      throw error instanceof FiveleafError
        ? error
        : new FiveleafError('refused', `The node refused a change to the board: ${describePkcError(error)}`);
    }
  }
}

/** The address under which the node hosts the board. It may have been given a name, or another one, since. */
async function findOwnBoard(
  pkc: Pkc,
  address: string,
  { mustOwn, boardKey = address }: NodeChoice,
): Promise<string | undefined> {
  if (pkc.communities.includes(address)) return address;
  if (mustOwn) return undefined;
  if (pkc.communities.includes(boardKey)) return boardKey;
  for (const name of pkc.communities.filter((each) => each.includes('.'))) {
    const late = (): Error => new Error('The node did not describe the board.');
    const board = await withDeadline(LIMITS.reachSeconds, late, () => pkc.createCommunity({ address: name })).catch(
      () => undefined,
    );
    if (board?.publicKey === boardKey) return name;
  }
  return undefined;
}

function notThere(address: string, where: string): FiveleafError {
  return new FiveleafError(
    'not-found',
    `Board "${address}" not found: it is hosted neither here nor on the node at ${where}.`,
  );
}
