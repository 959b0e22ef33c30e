import type { Signed } from './signature';

// What a poster sends to a board, as its host sees it.

export const PUBLICATION_KINDS = ['comment', 'vote', 'commentEdit', 'commentModeration', 'communityEdit'] as const;

export type SentRecord = Signed & { timestamp: number; [field: string]: unknown };
export type SentComment = SentRecord & { content?: string; link?: string; parentCid?: string; postCid?: string };
export type SentEdit = SentRecord & { commentCid: string; content?: string };
export type SentModeration = SentRecord & { commentCid: string; commentModeration: Record<string, unknown> };

/** A decrypted challenge request. It has exactly one publication, whose form has been checked. */
export interface BoardRequest {
  /** Absent if the publication comes from this process with no exchange. */
  challengeRequestId?: Uint8Array;
  comment?: SentComment;
  /** If `true`, the comment gets an alias even if its author is staff. */
  fiveleafAlias?: unknown;
  vote?: SentRecord;
  commentEdit?: SentEdit;
  commentModeration?: SentModeration;
  communityEdit?: SentRecord & { communityEdit: Record<string, unknown> };
}

/** Whether readers will see a new text. A deletion may carry one too. */
export function changesText({ content, deleted }: SentEdit): boolean {
  return content !== undefined && deleted !== true;
}

export function publicationOf(request: BoardRequest): SentRecord {
  const publication = PUBLICATION_KINDS.map((kind) => request[kind]).find(Boolean);
  if (!publication) throw new Error('The request has no publication.');
  return publication;
}
