import type { BoardRef } from './refs';

/** What one identity has in the form's name field on one board, with any tripcode password. */
export interface PosterName extends BoardRef {
  /** The identity's address. */
  identity: string;
  name: string;
}
