import { useEffect, useState, type ReactNode } from 'react';
import { formatTime } from '../controls/wording';
import { formatCountdown } from '../lifecycle/durations';
import { PostName } from '../lifecycle/post-name';
import { threadHref, type OverviewProps } from './slots';

const MOST_SHOWN = 6;

export function Countdowns({ address, overview: { countdowns }, lifecycle }: OverviewProps): ReactNode {
  const [now, setNow] = useState(Date.now);
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), 1000);
    return () => clearInterval(timer);
  }, []);
  const isOn = lifecycle.enabled.retention;

  return (
    <section className="card" aria-label="Purge countdowns">
      <h2>Purge countdowns</h2>
      {!isOn && <p>Retention is switched off, so archived threads are kept.</p>}
      {isOn && countdowns.length === 0 && <p>No thread is archived.</p>}
      {isOn && (
        <ul className="rows">
          {countdowns.slice(0, MOST_SHOWN).map((thread) => {
            const left = Math.ceil(thread.purgeAt - now / 1000);
            return (
              <li key={thread.postId}>
                <a href={threadHref(address, thread.postId)}>
                  <PostName post={thread} />
                </a>
                <time className="hint row-end" title={formatTime(thread.purgeAt)}>
                  {left > 0 ? `in ${formatCountdown(left)}` : 'due now'}
                </time>
              </li>
            );
          })}
          {countdowns.length > MOST_SHOWN && <li className="hint">and {countdowns.length - MOST_SHOWN} later</li>}
        </ul>
      )}
    </section>
  );
}
