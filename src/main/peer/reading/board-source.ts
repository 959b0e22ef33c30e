import type { Emitter } from '#common/async/emitter';
import type { Moved } from '#common/async/headway';
import type { Line } from '../wire/line';
import type { BoardRecord } from '../wire/board-record';
import type { BoardKeys } from '../wire/entry';

/** One verified record of a board. */
export interface BoardCopy extends BoardKeys {
  cid: string;
  record: BoardRecord;
  /** On a delegated board, the IPNS record by which its key names the signer, in base64. */
  delegation?: string;
}

export interface PageRequest {
  cid: string;
  maxBytes: number;
  /** What the page lists: the board's threads, its approval queue, or the replies to a post. */
  of: 'threads' | 'queue' | { post: string };
}

export interface FetchedPage {
  json: unknown;
  bytes: number;
}

/** Where a board's pages come from. The methods give parsed JSON that is not verified yet. */
export interface PageSource {
  fetchPage(request: PageRequest, signal: AbortSignal, moved?: Moved): Promise<FetchedPage>;
  /** Looks for the post and the update of a thread that no page lists. Returns one promise per place to look. */
  findThread(cid: string, signal: AbortSignal): Promise<unknown>[];
}

/** A board's verified record, kept current, whether the board runs here or elsewhere. */
export interface BoardSource extends PageSource {
  /** The key that the board was opened by. Its record may go by a name. */
  readonly address: string;
  /** Absent until a record has been read. */
  readonly copy: BoardCopy | undefined;
  /** Fires when there is a new record, or a new record was refused. */
  readonly changes: Emitter<void>;
  /** Resolves once `copy` is the newest record. Fails with the cause if that one cannot be used. */
  whenFresh(signal: AbortSignal, moved?: Moved): Promise<void>;
  /** Resolves once a publication would get to the board. */
  whenReachable(signal: AbortSignal, moved?: Moved): Promise<void>;
  /** A PKC RPC node carries publications, and no calls to a Fiveleaf host. */
  readonly isThroughNode?: true;
  lineTo(copy: BoardCopy): Line;
  /** Absent on a board that is hosted here, which does not stop when its readers go. */
  close?(): Promise<void>;
}
