import { DISK_FULL, diskFaultOf, type DiskFault } from '#shared/model/disk-faults';
import { FiveleafError, messageOf } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import type { SetAside } from '#shared/model/set-aside';
import { withDeadline } from '#common/async/deadlines';
import { Emitter } from '#common/async/emitter';
import type { Log } from '#common/disk/log';
import type { KuboApi } from '../ipfs/kubo/api';
import { keyOfTopic } from '../ipfs/services/trackers';
import { editableFields, type BoardFields } from '../wire/board-fields';
import { parseBoardRecord, type BoardRecord } from '../wire/board-record';
import type { Carrier } from '../wire/line';
import { parsePageSettings, type PageSettings } from '../wire/page-settings';
import type { SentModeration } from '../wire/request';
import { isObject } from '../wire/well-formed';
import { admitPublications } from './admission/admit';
import { liftVoidBans } from './admission/bans';
import { answersCall } from './admission/host-calls';
import { boardDatabase, pinnedByPublisher } from './database/board-database';
import { createNotesTable } from './database/notes';
import { neverReuseNumbers } from './database/numbers';
import { countEntries, listEntries, purgeEntries } from './database/set-aside-table';
import { createStaffTables } from './database/staff-tables';
import { countTakedowns } from './database/takedowns';
import { directCarrier } from './direct-carrier';
import type { BoardContents, HostedBoard, Room, StoringRules } from './hosted-board';
import { internalsOf, wrapMethod, type HostInternals } from './internals';
import { describePkcError } from './problems';
import { IpfsNode } from './publishing/ipfs-node';
import { Publisher } from './publishing/publisher';
import { auditBoard } from './repair/audit';
import { StaffRecords } from './staff-records';
import type { BoardDatabase } from './stored-types';
import type { LocalCommunity } from './types';

const SAME_ERROR_PAUSE_MS = 30_000;

export interface BoardParts {
  /** pkc-js's data folder. */
  folder: string;
  /** The engine's RPC. */
  api: KuboApi;
  log: Log;
}

export function contentsOf(community: LocalCommunity, folder: string): BoardContents {
  const { address } = community;
  const database = boardDatabase(folder, address, () => internalsOf(community)._dbHandler);
  return { address, fields: editableFields(community), database };
}

/** A `HostedBoard` made of one of pkc-js's communities. */
export class LocalBoard implements HostedBoard {
  readonly address: string;
  readonly key: string;
  readonly database: BoardDatabase;
  readonly carrier: Carrier;
  readonly records: StaffRecords;
  room: Room | undefined;
  readonly settlements = new Emitter<void>();
  readonly changes: Emitter<void>;
  readonly threadChanges: Emitter<string>;
  readonly acceptances = new Emitter<void>();
  readonly diskFaults = new Emitter<DiskFault>();
  readonly stalls = new Emitter<FiveleafError | undefined>();
  readonly #stopping = new AbortController();
  readonly stopped: AbortSignal = this.#stopping.signal;
  readonly #community: LocalCommunity;
  readonly #host: HostInternals;
  readonly #publisher: Publisher;
  readonly #parts: BoardParts;
  #lastError = { text: '', at: 0 };

  constructor(community: LocalCommunity, parts: BoardParts) {
    this.address = community.address;
    this.key = community.signer.address;
    this.database = contentsOf(community, parts.folder).database;
    this.carrier = directCarrier(community);
    this.records = new StaffRecords(community);
    this.#community = community;
    this.#host = internalsOf(community);
    this.#parts = parts;
    this.#publisher = new Publisher(community, {
      api: parts.api,
      repair: () =>
        auditBoard(community, true, parts.log).catch((error: unknown) =>
          parts.log(`Board ${this.address} could not be checked: ${describePkcError(error)}`),
        ),
      onError: (error) => this.#onError(error),
      onStall: (stall) => this.stalls.emit(stall),
    });
    this.changes = this.#publisher.records;
    this.threadChanges = this.#publisher.threadChanges;
    community.on('challengeverification', (verdict) => {
      if (verdict.challengeSuccess && !answersCall(verdict)) this.acceptances.emit();
    });
    community.on('error', (error) => this.#onError(error));
  }

  get name(): string | undefined {
    return this.#community.name;
  }

  get fields(): BoardFields {
    const fields = editableFields(this.#community);
    return { ...fields, settings: { ...fields.settings, pages: this.pages } };
  }

  get pages(): PageSettings {
    return this.#publisher.pages;
  }

  get record(): BoardRecord | undefined {
    const { published } = this.#publisher;
    return published && parseBoardRecord(published.record);
  }

  get recordCid(): string | undefined {
    return this.#publisher.published?.cid;
  }

  async start(rules: StoringRules): Promise<void> {
    const [community, { log }] = [this.#community, this.#parts];
    admitPublications(community, { rules, log, onFailure: (error) => this.#noteDiskFault(error) });
    wrapMethod(this.#host, '_repinCommentsIPFSIfNeeded', async (repin) => {
      createNotesTable(this.#host._dbHandler);
      createStaffTables(this.#host._dbHandler);
      neverReuseNumbers(this.#host._dbHandler);
      countTakedowns(this.#host._dbHandler);
      this.#publisher.prepare();
      await auditBoard(community, false, log);
      liftVoidBans(community);
      // Repinning aborts the start at the first post that does not hash to its cid.
      await repin().catch(() => auditBoard(community, true, log).then(repin));
    });
    await community.start();
  }

  async stop(): Promise<void> {
    this.#stopping.abort(new FiveleafError('unreachable', 'The board is stopped.'));
    await this.#community.stop();
  }

  async delete(): Promise<void> {
    const { folder, api, log } = this.#parts;
    const node = new IpfsNode(api, this.address, new AbortController().signal);
    // pkc-js knows the block of the posting topic only from a record of its own.
    const pinned = [...pinnedByPublisher(folder, this.address), keyOfTopic(this.address).toString()];
    await node.unpin(pinned).catch((error: unknown) => log(describePkcError(error)));
    await this.#community.delete();
  }

  whenFresh(signal: AbortSignal): Promise<void> {
    return this.#publisher.whenFresh(signal);
  }

  whenPublished(): Promise<void> {
    const late = (): Error =>
      new FiveleafError('internal', 'The board has the change, but has not published it yet. The log may say why.');
    return withDeadline(LIMITS.pagesSeconds, late, (signal) => this.whenFresh(AbortSignal.any([signal, this.stopped])));
  }

  async edit(fields: Partial<Record<keyof BoardFields, unknown>>): Promise<void> {
    // pkc-js 0.0.23 refuses `settings.pages`, so the publisher keeps them. Settings without them leave them as they are.
    const { pages: given, ...settings } = isObject(fields.settings) ? fields.settings : {};
    const pages = given == null ? undefined : parsePageSettings(given);
    await this.#host.edit(isObject(fields.settings) ? { ...fields, settings } : fields);
    if (pages) this.setPages(pages);
    this.acceptances.emit();
    await this.whenPublished();
  }

  async setRoles(roles: unknown): Promise<void> {
    await this.#host.edit({ roles });
  }

  setPages(pages: PageSettings): void {
    this.#publisher.setPages(pages);
  }

  async takeModeration(commentModeration: SentModeration): Promise<string | undefined> {
    const reason = await this.#host._checkPublicationValidity({ commentModeration }, commentModeration);
    if (reason !== undefined) return reason;
    await this.#host.storeCommentModeration(commentModeration);
    this.acceptances.emit();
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

  #onError(error: unknown): void {
    const fault = this.#noteDiskFault(error);
    if (fault)
      this.#publisher.failWaiters(
        new FiveleafError('unreachable', `The board cannot publish: ${fault.cause}. ${fault.remedy}`),
      );
    // A failed publish is tried again every second, so each cause is logged only now and then.
    const text = `Board ${this.address}: ${describePkcError(error)}`;
    if (text === this.#lastError.text && Date.now() - this.#lastError.at < SAME_ERROR_PAUSE_MS) return;
    this.#lastError = { text, at: Date.now() };
    this.#parts.log(text);
  }

  #noteDiskFault(error: unknown): DiskFault | undefined {
    // The engine's errors come over its RPC, as text.
    const fault = messageOf(error).includes(DISK_FULL.cause) ? DISK_FULL : diskFaultOf(error);
    if (fault) this.diskFaults.emit(fault);
    return fault;
  }
}
