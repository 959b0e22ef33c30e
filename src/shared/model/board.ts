import { z } from 'zod';
import type { Problem } from './errors';
import { LIMITS } from './limits';
import type { MediaKind, StaffRole } from './post';
import type { Reachability } from './reachability';
import type { BoardRef } from './refs';
import type { Seeding } from './seeding';
import type { ListedThread } from './thread';

/** What a board accepts in a thread, or in a reply. */
export interface PostRules {
  requiresLink: boolean;
  linkMustBeMedia: boolean;
  allowsSpoiler: boolean;
  requiresFlair?: boolean;
  /** The post's author needs a flair too. */
  requiresAuthorFlair?: boolean;
  /** No file and no link at all. */
  refusesLink?: boolean;
  refusedMedia: MediaKind[];
  /** The kinds of file that the text may not embed, as Markdown or HTML would. */
  refusedEmbeds?: MediaKind[];
}

/** What a board says about itself. */
export interface BoardDetails {
  title: string;
  /**
   * The board's name, such as `example.bso`, exactly as its record spells it. Every publication to it must sign that
   * spelling.
   */
  name?: string;
  description?: string;
  rules: string[];
  /** Staff roles by author address. */
  staff?: Record<string, StaffRole>;
  /** Present while posts wait for a moderator, and different whenever they change. */
  queueRevision?: string;
  /** Absent on a board that can only be read. */
  posting?: { thread: PostRules; reply: PostRules };
  /** The board refuses a post that its word filters would change, so they are applied before the post is signed. */
  wordFilters?: WordFilter[];
  /** The flags and tags that a post may carry, each exactly as the board lists it. */
  flairs?: Flair[];
  /** A reply can ask not to bump its thread. */
  hasSage?: true;
  /** The board's threads cannot be archived. */
  noArchive?: true;
  /** Only staff can edit their posts. */
  noEdits?: true;
  adult?: true;
  /** The board's pseudonymity mode, under the protocol's name for it. */
  pseudonymity?: string;
  /** Some posts wait for a moderator. */
  holdsPosts?: true;
  /** The board's host is a Fiveleaf, which takes reports and tells staff what it does not publish. */
  hostCalls?: true;
  /** After this many replies a thread no longer rises. Present if the board says so. */
  bumpLimit?: number;
  /** Present if the board's own key, the anchor, has another key publish for it. */
  delegation?: { anchor: string; minter: string };
  /** Says why some of its threads are not listed. */
  leftOut?: string;
  /** How many unpinned threads the board keeps, and at how many replies it archives a thread. */
  room?: { threads: number; replies?: number };
}

export interface WordFilter {
  from: string;
  to: string;
  fields: ('text' | 'subject' | 'name' | 'edit')[];
}

export type Flair = { text: string } & Record<string, unknown>;

export type Reach =
  | { state: 'connecting' }
  | { state: 'live' }
  /** The problem's code tells a silent board (`unreachable`) from a faulty one (`bad-signature` and others). */
  | { state: 'failed'; problem: Problem };

export interface Hosting {
  state: 'starting' | 'running' | 'stopped' | 'failed';
  problem?: Problem;
  /** The board runs but publishes nothing, and `problem` says why. */
  isStalled?: true;
  /** While it runs: how many stored records it cannot publish, and keeps for its owner to look at. */
  setAside?: number;
  /** While it runs: how many posts wait in its queue, and how many have reports. Absent if none. */
  queued?: number;
  reported?: number;
  /** How many posts its brakes have held or refused since they were last quiet for an hour, and when the last came. */
  braked?: { held: number; refused: number; at: number };
  /** Whether this node keeps a copy of each file posted to the board. */
  keepFiles: boolean;
}

export interface Board extends BoardRef {
  /** Absent until the board has been read once. */
  details?: BoardDetails;
  /** Unix seconds of the last time that the thread list was stored. */
  readAt?: number;
  /** Present while something follows the board. */
  reach?: Reach;
  /** Present if this node hosts the board. */
  hosting?: Hosting;
  /** Present if this node seeds the board. */
  seeding?: Seeding;
  /** Present if this node hosts or seeds the board. */
  reachability?: Reachability;
  /** The user's own staff role on the board. */
  role?: StaffRole;
  /** The directory code that last resolved to this board. */
  code?: string;
  subscribed?: boolean;
  /**
   * Present if the board is on another imageboard, which is contacted only once it is `added`. One that is an archive
   * of another site can be searched.
   */
  source?: { name: string; added: boolean; archiveOf?: string };
}

export interface BoardView {
  board: Board;
  /** Pinned first, then in bump order. Archived threads are included; gone ones are not. */
  threads: ListedThread[];
}

export interface RestoredBoard extends BoardRef {
  /** What part of the backup could not be used. */
  warning?: string;
}

export const CHALLENGE_KINDS = ['none', 'math', 'captcha', 'spam-blocker'] as const;

export const newBoardSchema = z.object({
  title: z
    .string()
    .trim()
    .min(1, 'A board needs a title.')
    .max(LIMITS.boardTitleCharacters, `A title has at most ${LIMITS.boardTitleCharacters} characters.`),
  description: z
    .string()
    .trim()
    .max(
      LIMITS.boardDescriptionCharacters,
      `A description has at most ${LIMITS.boardDescriptionCharacters} characters.`,
    )
    .optional(),
  challenge: z.enum(CHALLENGE_KINDS),
  /** Whether the board starts with the default brakes on spam. */
  brakes: z.boolean().optional(),
});

export type NewBoard = z.infer<typeof newBoardSchema>;
