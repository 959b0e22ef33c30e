import type { DiskFault } from '#shared/model/disk-faults';
import type { FiveleafError } from '#shared/model/errors';
import type { SetAside } from '#shared/model/set-aside';
import type { Emitter } from '#common/async/emitter';
import type { BoardFields } from '../wire/board-fields';
import type { BoardRecord } from '../wire/board-record';
import type { Carrier } from '../wire/line';
import type { PageSettings } from '../wire/page-settings';
import type { BoardRequest, SentComment, SentModeration } from '../wire/request';
import type { StaffRecords } from './staff-records';
import type { BoardDatabase } from './stored-types';

// All that the rest of the peer knows of a board that pkc-js runs.

/** What a challenge or a rule may look at. */
export interface BoardContents {
  readonly address: string;
  readonly fields: BoardFields;
  readonly database: BoardDatabase;
}

/** A board's own rules, in the order in which a publication meets them. A string is the reason for refusing or holding. */
export interface StoringRules {
  /** Before any challenge. */
  findBar(request: BoardRequest): string | undefined;
  /** After the challenges, for what takes time. It throws to refuse. */
  inspect(comment: SentComment): Promise<void>;
  /** These three run just before and after a publication is stored, for one publication at a time. */
  findHold(comment: SentComment): string | undefined;
  findFault(request: BoardRequest): string | undefined;
  onStored(request: BoardRequest, postId: string | undefined, isHeld: boolean): void;
  /** Answers a stranger's call, which has not been checked in any way. It never throws. */
  answer(call: unknown): Promise<object>;
}

/** What the lifecycle rules leave room for: how many threads, and at how many replies they archive one. */
export interface Room {
  threads?: number;
  replies?: number;
}

export interface HostedBoard extends BoardContents {
  /** The address of the board's key, and the name that its owner has given it, if any. */
  readonly key: string;
  readonly name: string | undefined;
  /** The last record that the board published, and that record's CID. */
  readonly record: BoardRecord | undefined;
  readonly recordCid: string | undefined;
  /** The sorts that the board publishes, which `fields` has too. */
  readonly pages: PageSettings;
  /** Hands a poster's messages straight to the board, with no network. */
  readonly carrier: Carrier;
  readonly records: StaffRecords;
  /** The board's manager sets this, for as long as it runs. */
  room: Room | undefined;
  /** The manager fires this when it has brought back all that staff's removals and purges made room for. */
  readonly settlements: Emitter<void>;

  /** Fires when the board has published a record. */
  readonly changes: Emitter<void>;
  /** Fires when the board has taken a post, an edit or a moderation. */
  readonly acceptances: Emitter<void>;
  /** Fires with a thread's id in the middle of a change to it. A listener must not read the database at once. */
  readonly threadChanges: Emitter<string>;
  /** Fires when the disk has kept the board from taking or publishing something. */
  readonly diskFaults: Emitter<DiskFault>;
  /** Fires with the reason while the board fails to publish, and with nothing once it publishes again. */
  readonly stalls: Emitter<FiveleafError | undefined>;
  /** Aborts when the board is stopped. To start it again, open it anew. */
  readonly stopped: AbortSignal;

  start(rules: StoringRules): Promise<void>;
  stop(): Promise<void>;
  /** Resolves once the published record has all that the board had accepted by the time of the call. */
  whenFresh(signal: AbortSignal): Promise<void>;
  /** `whenFresh` with a deadline. */
  whenPublished(): Promise<void>;
  /** Replaces these fields whole, and returns once that is published. */
  edit(fields: Partial<Record<keyof BoardFields, unknown>>): Promise<void>;
  /** The board applies roles at once, so this does not wait for a record. */
  setRoles(roles: unknown): Promise<void>;
  /** Does not wait for a record either. */
  setPages(pages: PageSettings): void;
  /**
   * Takes a moderation from this process, and returns the board's reason if it refuses. The board's checks run, the
   * moderator's role among them. Its challenges and the encryption around them, which cost most, do not.
   */
  takeModeration(moderation: SentModeration): Promise<string | undefined>;

  /** A board sets aside the stored records that it cannot publish. These three methods work only while it runs. */
  countSetAside(): number;
  listSetAside(): SetAside[];
  /** Returns how many of the ids were set aside. */
  purgeSetAside(ids: readonly string[]): number;
}

export type ChallengeResult = { success: true } | { success: false; error: string };

export interface Question {
  /** A media type. */
  type: string;
  challenge: string;
  verify(this: void, answer: string): Promise<ChallengeResult>;
}

/** A kind of challenge that Fiveleaf adds to those of pkc-js. */
export interface ChallengeKind {
  type: string;
  description: string;
  caseInsensitive?: boolean;
  /** Judges the request at once, or gives a question for its poster. `seed` is the board's private key. */
  pose(
    board: BoardContents,
    request: BoardRequest,
    own: { options?: Record<string, string>; seed: Uint8Array },
  ): Promise<ChallengeResult | Question>;
}

export interface BoardRunner {
  /** Makes a board with a new key. A board is opened stopped, here and in `open`. */
  create(fields: BoardFields): Promise<HostedBoard>;
  open(address: string): Promise<HostedBoard>;
  /** Moves a stopped board's database aside rather than erasing it, since its key cannot be made again. */
  delete(address: string): Promise<void>;
  stop(): Promise<void>;
}
