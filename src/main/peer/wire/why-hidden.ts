/** What a board and an author have said about a post, in the protocol's words. */
export interface Visibility {
  pendingApproval?: boolean | undefined;
  /** False once a moderator has rejected the post from the queue. */
  approved?: boolean | undefined;
  removed?: boolean | undefined;
  /** From the author's latest edit. */
  deleted?: boolean | undefined;
}

export type HiddenBy = 'queue' | 'moderator' | 'author';

/**
 * What keeps a post from being shown, or nothing if it is shown. Readers, the manager and a board's limits all go by
 * this.
 */
export function whyHidden({ pendingApproval, approved, removed, deleted }: Visibility): HiddenBy | undefined {
  if (pendingApproval) return 'queue';
  if (removed || approved === false) return 'moderator';
  return deleted ? 'author' : undefined;
}
