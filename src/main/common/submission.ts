import type { Flair } from '#shared/model/board';
import type { OutboxAction } from '#shared/model/outbox';
import type { FileRecord, PostRecord } from './records';

// What the core has the peer send to a board, and the board's verdict on it.

interface Stamp {
  /** Unix seconds. */
  timestamp: number;
  /**
   * The board's name when the submission was made. Absent on a board with no name, and in outbox entries from 0.1.0.
   */
  boardName?: string;
}

/** A post exactly as it is signed. A resend has the same signature, and a board accepts each signature only once. */
export interface PostSubmission extends Stamp {
  kind: 'post';
  thread?: string;
  name?: string;
  subject?: string;
  text: string;
  file?: Pick<FileRecord, 'url' | 'kind' | 'width' | 'height'>;
  spoiler: boolean;
  /** Ids of posts in the same thread. */
  quotes: string[];
  flair?: Flair;
  /** Asks the host for an alias even if the author is staff. This goes beside the post, and is not signed. */
  alias?: true;
}

/** Only an edit has a `spoiler`. */
export type Submission = PostSubmission | (Exclude<OutboxAction, { kind: 'post' }> & Stamp & { spoiler?: true });

export interface Acceptance {
  outcome: 'accepted';
  /** The post as the board stored it. Absent when the submission was not a post. */
  post?: PostRecord;
  /** Whether the post waits for a moderator's approval. */
  pending: boolean;
  /** Why the board holds the post for a moderator, if the board says. */
  reason?: string;
}

export type Verdict =
  | Acceptance
  | {
      outcome: 'refused';
      reason: string;
      /**
       * `duplicate`: the board has the submission already. `expired`: its timestamp is too far from the board's clock.
       * `missing`: the post that it refers to is not on the board. `name`: the board's name in it is absent or wrong.
       */
      cause?: 'duplicate' | 'expired' | 'missing' | 'name';
      /** The submission was sent more than once, and this is the verdict on a later copy. */
      isRepeat?: true;
    }
  | { outcome: 'silent'; reason: string };
