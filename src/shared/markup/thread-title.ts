import { excerpt } from './excerpt';
import type { Post } from '../model/post';
import { tokensOf } from './post-tokens';

export function threadTitle(op: Post): string {
  return op.subject?.trim() || excerpt(tokensOf(op), 100) || 'Untitled thread';
}
