import { excerpt } from '#shared/markup/excerpt';
import type { Post } from '#shared/model/post';
import { tokensOf } from '../markup/post-tokens';

export function threadTitle(op: Post): string {
  return op.subject?.trim() || excerpt(tokensOf(op), 100) || 'Untitled thread';
}
