import { useEffect, useState, type ReactNode } from 'react';
import type { Board } from '#shared/model/board';
import { call } from '../connection/core';
import { keepReading } from '../connection/keep-reading';
import { Icon } from '../controls/icon';
import { hrefOf } from '../navigation/route';

/** How many posts are queued or reported. A board that is hosted here pushes its counts, and any other is asked. */
function useWaiting({ site, board, hosting, details, reach }: Board): number {
  const [asked, setAsked] = useState(0);
  const mustAsk = !hosting && reach?.state === 'live';
  const queueRevision = details?.queueRevision;
  useEffect(() => {
    if (!mustAsk) return undefined;
    return keepReading({
      read: () => call('mod.summary', { site, board }),
      isStale: () => false,
      show: ({ queued, reported }) => setAsked(queued + reported),
      // The moderation view says what is wrong.
      fail: () => setAsked(0),
    });
  }, [site, board, mustAsk, queueRevision]);
  return hosting ? (hosting.queued ?? 0) + (hosting.reported ?? 0) : asked;
}

export function ModerateLink({ board, className }: { board: Board; className?: string }): ReactNode {
  const waiting = useWaiting(board);
  return (
    <a className={className} href={hrefOf({ view: 'moderation', address: board.board })}>
      <Icon name="shield" />
      Moderate{' '}
      {waiting > 0 && (
        <span className="badge" title="Queued or reported">
          {waiting}
        </span>
      )}
    </a>
  );
}
