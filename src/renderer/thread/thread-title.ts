import type { Post } from '#shared/model/post';
import { excerpt } from '../markup/excerpt';

export function threadTitle(op: Post): string {
  return op.subject?.trim() || excerpt(op.text, 100) || 'Untitled thread';
}
