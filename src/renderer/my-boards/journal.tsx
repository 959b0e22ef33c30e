import type { ReactNode } from 'react';
import type { JournalEntry } from '#shared/model/manager';
import { formatTime } from '../controls/wording';
import { PostName } from '../lifecycle/post-name';
import { ACTION_WORDING, sayWhy } from '../lifecycle/rule-wording';

export function Journal({ entries }: { entries: JournalEntry[] }): ReactNode {
  return (
    <section className="card" aria-label="Log">
      <h2>Log</h2>
      {entries.length === 0 && <p>What the lifecycle rules archive and purge is listed here, with the reason.</p>}
      <ul className="rows">
        {entries.map((entry, index) => (
          <li key={entries.length - index}>
            <Entry entry={entry} />
            <time className="hint row-end">{formatTime(entry.at)}</time>
          </li>
        ))}
      </ul>
    </section>
  );
}

function Entry({ entry }: { entry: JournalEntry }): ReactNode {
  if ('notice' in entry) {
    return (
      <>
        <span className="tag">Notice</span>
        <div>{entry.notice}</div>
      </>
    );
  }
  const { action, failure } = entry;
  const { done } = ACTION_WORDING[action.kind];
  return (
    <>
      <span className={`tag tag-${failure ? 'failed' : action.kind}`}>{failure ? 'Failed' : done}</span>
      <div>
        <PostName post={action} />{' '}
        <span className="hint" title={action.reason}>
          · {sayWhy(action)}
        </span>
        {failure && (
          <p className="error-text">
            Could not {action.kind} it: {failure}
          </p>
        )}
      </div>
    </>
  );
}
