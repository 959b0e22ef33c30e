import type { Board } from '#shared/model/board';
import type { Thread } from '#shared/model/thread';
import { findReplyBar } from '#shared/posting/check-action';
import { findUnmeetableRule } from '#shared/posting/check-draft';
import { useNode } from '../node/node-state';

/** Why the user cannot reply to `thread` or, if no thread is given, start a new one. */
export function useWhyClosed({ details, hosting }: Board, thread?: Thread): string | undefined {
  const isStaff = useNode(({ status }) => Boolean(status && details?.staff?.[status.identity]));
  if (thread?.gone && hosting) return 'This thread is no longer on the board.';
  if (thread?.gone) return 'This thread is no longer on the board. You are reading your stored copy.';
  const bar = thread && findReplyBar(thread, isStaff);
  if (bar) return bar;
  if (!details) return 'This thread’s board has not been read yet.';
  if (!details.posting) return 'This board can only be read.';
  return findUnmeetableRule(details.posting[thread ? 'reply' : 'thread']);
}
