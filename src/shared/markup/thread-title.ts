import { excerpt } from './excerpt';
import type { Post } from '../model/post';
import { tokensWithCrossposts } from './crossposts';

const VISIBLE = /[^\s\p{Default_Ignorable_Code_Point}]/u;

export function threadTitle(op: Post): string {
  const titles = [
    (): string => excerpt([{ type: 'text', text: op.subject ?? '' }], 300),
    (): string => excerpt(tokensWithCrossposts(op), 100),
  ];
  for (const make of titles) {
    const title = make();
    if (VISIBLE.test(title)) return title;
  }
  return 'Untitled thread';
}
