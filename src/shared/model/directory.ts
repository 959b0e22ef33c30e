import type { Board } from './board';

/** A place in the directory, such as /g/, for which several boards may compete. */
export interface DirectoryEntry {
  code: string;
  title: string;
  rules: string[];
  adult: boolean;
}

export interface DirectoryView {
  /** Includes adult boards. Absent if there is no directory to ask, and none has ever been fetched. */
  entries?: DirectoryEntry[];
  /** Unix seconds. */
  fetchedAt?: number;
  /** Why the latest fetch of the directory failed. */
  problem?: string;
}

export interface Subscription {
  /** The board's key, `SITE/BOARD` on another imageboard, or an imported subscription's name or directory code. */
  address: string;
  /** Absent until `address` has been resolved. */
  board?: Board;
}

export interface IdentityView {
  id: number;
  /** The identity's name, which only its owner sees. */
  name: string;
  address: string;
  current: boolean;
}

export interface ImportedIdentity extends IdentityView {
  subscriptions: number;
  ownPosts: number;
}
