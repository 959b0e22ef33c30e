import type { Emitter } from '../../process/emitter';
import type { Community } from './types';

/** A board's verified record, kept current, whether the board runs here or elsewhere. */
export interface BoardSource {
  readonly community: Community;
  /** Fires when there is a new record, or a new record was refused. */
  readonly changes: Emitter<void>;
  /** Resolves once `community` holds the newest record. Fails with the cause if that one cannot be used. */
  whenFresh(signal: AbortSignal): Promise<void>;
  /** Resolves once a publication would get to the board. */
  whenReachable(signal: AbortSignal): Promise<void>;
}
