import type { ReactNode } from 'react';
import type { ThreadRef } from '#shared/model/refs';
import { useIsNewThread } from './new-threads';
import { UnreadBadges } from './unread-badges';
import { useUnread } from './use-unread';

/** What is new in a thread that a list names: "+N" if it was visited, and "New" if it came since the last look. */
export function ThreadNews({ threadRef }: { threadRef: ThreadRef }): ReactNode {
  const counts = useUnread(threadRef);
  const isNew = useIsNewThread(threadRef);
  if (counts ? counts.unread === 0 : !isNew) return null;
  return (
    <span className="thread-news">
      {counts ? (
        <UnreadBadges counts={counts} sign="+" />
      ) : (
        <span className="badge badge-new" role="img" aria-label="New thread" title="New since your last look">
          New
        </span>
      )}
    </span>
  );
}
