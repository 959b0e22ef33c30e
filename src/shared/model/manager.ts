import type { LifecycleRule, Overrides } from './lifecycle';

// What the board manager reports. Times are Unix seconds.

export interface PostLabel {
  postId: string;
  number?: number;
  /** A thread's subject or the start of its text, with spoilers covered. Empty for a deleted post. */
  title: string;
}

export interface ManagerAction extends PostLabel {
  kind: 'archive' | 'purge';
  rule: LifecycleRule;
  /** What is published with it. */
  reason: string;
}

/** An action that the board accepted or, with `failure`, one that it did not; or else a `notice`. */
export type JournalEntry = { at: number } & ({ action: ManagerAction; failure?: string } | { notice: string });

export interface ManagedBoard {
  board: string;
  /** A board that has `failed` is tried again by itself, and `problem` says why. */
  state: 'starting' | 'running' | 'failed';
  problem?: string;
  /** Whether it is hosted here, or reached through a PKC RPC node. */
  hostedHere: boolean;
  /** When the board last published, or else when its manager started. */
  updatedAt: number;
}

export interface Glance {
  /** Threads that take a slot: not archived and not pinned. */
  live: number;
  pinned: number;
  /** The few that have gone longest without a bump, the first to fall off first. */
  nextToFall: PostLabel[];
  /** Soonest first. They count down even while the retention rule is off. */
  countdowns: (PostLabel & { purgeAt: number })[];
  /** The address of the key that the manager moderates with. */
  moderator: string;
}

export interface ManagerView {
  defaults: Overrides;
  /** Absent if the board is not under the manager, or its config is broken. */
  overrides?: Overrides;
  /** What is wrong with its config or the global one, with the file and the field. */
  configProblem?: string;
  status?: ManagedBoard;
  glance?: Glance;
  /** The last 200 entries, newest first. */
  journal: JournalEntry[];
}

/** What one board's manager would do at once. `problem` means that the board could not be looked at. */
export interface Preview {
  board: string;
  actions: ManagerAction[];
  problem?: string;
}

export interface ManagerLogLine {
  level: 'info' | 'error';
  text: string;
}
