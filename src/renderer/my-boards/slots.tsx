import type { ReactNode } from 'react';
import type { Lifecycle } from '#shared/model/lifecycle';
import type { BoardOverview } from '#shared/model/manager';
import { FIVECHAN } from '#shared/model/refs';
import { counted } from '#shared/model/counted';
import { PostName } from '../lifecycle/post-name';
import { hrefOf } from '../navigation/route';

export interface OverviewProps {
  address: string;
  overview: BoardOverview;
  lifecycle: Lifecycle;
}

export function threadHref(board: string, thread: string): string {
  return hrefOf({ view: 'thread', site: FIVECHAN, board, thread });
}

export function Slots({ address, overview: { live, pinned, nextToFall }, lifecycle }: OverviewProps): ReactNode {
  const capacity = lifecycle.perPage * lifecycle.pages;
  const isLimited = lifecycle.enabled.capacity;
  return (
    <section className="card" aria-label="Slots">
      <div className="card-head">
        <h2>{isLimited ? `${live} of ${counted(capacity, 'slot')} used` : counted(live, 'live thread')}</h2>
        {pinned > 0 && <span className="hint">and {pinned} pinned</span>}
      </div>
      {isLimited && <progress className="slots" aria-label="Slots used" value={live} max={capacity} />}
      {!isLimited && <p>Capacity is switched off, so no thread falls off.</p>}
      {isLimited && <p>{nextToFall.length > 0 ? 'Next to fall off:' : 'No thread takes a slot yet.'}</p>}
      {isLimited && (
        <ul className="rows">
          {nextToFall.map((thread) => (
            <li key={thread.postId}>
              <a href={threadHref(address, thread.postId)}>
                <PostName post={thread} />
              </a>
            </li>
          ))}
        </ul>
      )}
    </section>
  );
}
