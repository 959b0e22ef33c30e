import { spellCovers } from './excerpt';
import { threadTitle } from './thread-title';
import type { Post } from '../model/post';
import { portableStem } from '../links/portable-name';

/** What a thread's export is called, unless the user says otherwise. */
export function exportStem(op: Post): string {
  return portableStem(`${op.number ?? ''} ${spellCovers(threadTitle(op))}`, 'thread');
}
