import { DISK_FULL, diskFaultOf, type DiskFault } from '#shared/model/disk-faults';
import { FiveleafError, messageOf } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import type { SetAside } from '#shared/model/set-aside';
import { withDeadline } from '#common/async/deadlines';
import { Emitter } from '#common/async/emitter';
import type { Log } from '#common/disk/log';
import { editableFields, type BoardFields } from '../wire/board-fields';
import { parseBoardRecord, type BoardRecord } from '../wire/board-record';
import type { Carrier } from '../wire/line';
import { publicationOf, type BoardRequest } from '../wire/request';
import type { Signed } from '../wire/signature';
import { admitPublications, markChanged } from './admission/admit';
import { boardDatabase } from './database/board-database';
import { countEntries, listEntries, purgeEntries } from './database/set-aside-table';
import { directCarrier } from './direct-carrier';
import type { BoardContents, BoardDatabase, HostedBoard, StoringRules } from './hosted-board';
import { internalsOf, type HostInternals } from './internals';
import { describePkcError } from './problems';
import { keepPublishing } from './publishing/keep-publishing';
import { limitPageSizes } from './publishing/page-limit';
import { PublishedRecords } from './publishing/published-records';
import type { LocalCommunity } from './types';

const SAME_ERROR_PAUSE_MS = 30_000;

export function contentsOf(community: LocalCommunity, folder: string): BoardContents {
  const { address } = community;
  return { address, fields: editableFields(community), database: boardDatabase(folder, address) };
}

/** A `HostedBoard` made of one of pkc-js's communities. */
export class LocalBoard implements HostedBoard {
  readonly address: string;
  readonly key: string;
  readonly database: BoardDatabase;
  readonly carrier: Carrier;
  readonly changes: Emitter<void>;
  readonly acceptances = new Emitter<void>();
  readonly diskFaults = new Emitter<DiskFault>();
  readonly stalls = new Emitter<FiveleafError | undefined>();
  readonly #stopping = new AbortController();
  readonly stopped: AbortSignal = this.#stopping.signal;
  readonly #community: LocalCommunity;
  readonly #host: HostInternals;
  readonly #records: PublishedRecords;
  readonly #log: Log;
  #lastError = { text: '', at: 0 };

  constructor(community: LocalCommunity, folder: string, log: Log) {
    this.address = community.address;
    this.key = community.signer.address;
    this.database = boardDatabase(folder, community.address);
    this.carrier = directCarrier(community);
    this.#community = community;
    this.#host = internalsOf(community);
    this.#records = new PublishedRecords(community);
    this.changes = this.#records.changes;
    this.#log = log;
    community.on('challengeverification', ({ challengeSuccess }) => {
      if (challengeSuccess) this.#onAcceptance();
    });
    community.on('error', (error) => this.#onError(error));
  }

  get name(): string | undefined {
    return this.#community.name;
  }

  get fields(): BoardFields {
    return editableFields(this.#community);
  }

  get record(): BoardRecord | undefined {
    const { communityIpfs } = this.#community.raw;
    return communityIpfs && parseBoardRecord(communityIpfs);
  }

  get recordCid(): string | undefined {
    return this.#community.updateCid;
  }

  async start(rules: StoringRules): Promise<void> {
    const [community, log] = [this.#community, this.#log];
    admitPublications(community, { rules, log, onFailure: (error) => this.#noteDiskFault(error) });
    limitPageSizes(this.#host);
    keepPublishing(community, {
      log,
      acceptances: this.acceptances,
      stopped: this.stopped,
      failWaiters: (stall) => this.#records.failWaiters(stall),
      onStall: (stall) => this.stalls.emit(stall),
    });
    await community.start();
  }

  async stop(): Promise<void> {
    this.#stopping.abort(new FiveleafError('unreachable', 'The board is stopped.'));
    await this.#community.stop();
  }

  delete(): Promise<void> {
    return this.#community.delete();
  }

  whenFresh(signal: AbortSignal): Promise<void> {
    return this.#records.whenFresh(signal);
  }

  whenPublished(): Promise<void> {
    const late = (): Error =>
      new FiveleafError('internal', 'The board has the change, but has not published it yet. The log may say why.');
    return withDeadline(LIMITS.pagesSeconds, late, (signal) => this.whenFresh(AbortSignal.any([signal, this.stopped])));
  }

  async edit(fields: Partial<Record<keyof BoardFields, unknown>>): Promise<void> {
    await this.#host.edit(fields);
    this.#onAcceptance();
    await this.whenPublished();
  }

  async setRoles(roles: unknown): Promise<void> {
    await this.#host.edit({ roles });
  }

  async takeModeration(commentModeration: Signed): Promise<string | undefined> {
    const request = { commentModeration } as BoardRequest;
    const reason = await this.#host._checkPublicationValidity(request, publicationOf(request));
    if (reason !== undefined) return reason;
    markChanged(this.#host, request);
    await this.#host.storeCommentModeration(commentModeration);
    this.#onAcceptance();
    return undefined;
  }

  countSetAside(): number {
    return countEntries(this.#host._dbHandler);
  }

  listSetAside(): SetAside[] {
    return listEntries(this.#host._dbHandler);
  }

  purgeSetAside(ids: readonly string[]): number {
    return purgeEntries(this.#host._dbHandler, ids);
  }

  #onAcceptance(): void {
    this.#records.noteAcceptance();
    this.acceptances.emit();
  }

  #onError(error: unknown): void {
    const fault = this.#noteDiskFault(error);
    if (fault)
      this.#records.failWaiters(
        new FiveleafError('unreachable', `The board cannot publish: ${fault.cause}. ${fault.remedy}`),
      );
    // pkc-js reports a failed publish ten times a second, so each cause is logged only now and then.
    const text = `Board ${this.address}: ${describePkcError(error)}`;
    if (text === this.#lastError.text && Date.now() - this.#lastError.at < SAME_ERROR_PAUSE_MS) return;
    this.#lastError = { text, at: Date.now() };
    this.#log(text);
  }

  #noteDiskFault(error: unknown): DiskFault | undefined {
    // The engine's errors come over its RPC, as text.
    const fault = messageOf(error).includes(DISK_FULL.cause) ? DISK_FULL : diskFaultOf(error);
    if (fault) this.diskFaults.emit(fault);
    return fault;
  }
}
