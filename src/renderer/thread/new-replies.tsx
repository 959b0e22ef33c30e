import type { ReactNode } from 'react';
import { counted } from '#shared/model/counted';

/** Counts the replies that are new and out of sight, and leads to the first of them. */
export function NewReplies({ count, onGo }: { count: number; onGo: () => void }): ReactNode {
  return (
    <div className="page-offer" role="status">
      {count > 0 && (
        <button type="button" className="button primary" onClick={onGo}>
          {counted(count, 'new reply', 'new replies')}
        </button>
      )}
    </div>
  );
}
