import type { Emitter } from '../../process/emitter';
import type { Community, Pkc } from './types';

/** A board's verified record, kept current, whether the board runs here or elsewhere. */
export interface BoardSource {
  /** The board's key. Its record may go by a name. */
  readonly address: string;
  /** The client that reads it, and posts to it. */
  readonly pkc: Pkc;
  readonly community: Community;
  /** Fires when there is a new record, or a new record was refused. */
  readonly changes: Emitter<void>;
  /** Resolves once `community` holds the newest record. Fails with the cause if that one cannot be used. */
  whenFresh(signal: AbortSignal): Promise<void>;
  /** Resolves once a publication would get to the board. */
  whenReachable(signal: AbortSignal): Promise<void>;
  /** Absent on a board that is hosted here, which does not stop when its readers go. */
  close?(): Promise<void>;
}
