import type { ReactNode } from 'react';
import { counted } from '#shared/model/counted';
import type { UnreadCounts } from '#shared/model/watching';
import './watching.css';

const short = (count: number): string => (count > 999 ? '999+' : String(count));

interface UnreadBadgesProps {
  counts: UnreadCounts;
  /** Stands before the number, to tell it from a count of all replies nearby. */
  sign?: '+';
}

export function UnreadBadges({ counts: { unread, repliesToYou }, sign }: UnreadBadgesProps): ReactNode {
  const yours = counted(repliesToYou.length, 'reply to you', 'replies to you');
  const all = counted(unread, 'unread post');
  return (
    <>
      {repliesToYou.length > 0 && (
        <span className="badge badge-you" role="img" aria-label={yours} title={yours}>
          {repliesToYou.length > 1 && `${short(repliesToYou.length)} `}You
        </span>
      )}
      {unread > 0 && (
        <span className="badge" role="img" aria-label={all} title={all}>
          {sign}
          {short(unread)}
        </span>
      )}
    </>
  );
}
