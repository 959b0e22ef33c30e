import type { Board } from './board';

/** A place in the directory, such as /g/, for which several boards may compete. */
export interface DirectoryEntry {
  code: string;
  title: string;
  rules: string[];
  adult: boolean;
}

export interface DirectoryView {
  /** Adult ones too. Absent if there is no directory to ask, and none has ever been fetched. */
  entries?: DirectoryEntry[];
  /** Unix seconds. */
  fetchedAt?: number;
  /** Why it could not be fetched just now. */
  problem?: string;
}

export interface Subscription {
  /** A key, or the name or code that an import had. */
  address: string;
  /** Absent until that has been resolved. */
  board?: Board;
}

export interface IdentityView {
  id: number;
  /** Only its owner sees this. */
  name: string;
  address: string;
  current: boolean;
}

export interface ImportedIdentity extends IdentityView {
  subscriptions: number;
  ownPosts: number;
}
