import type { ReactNode } from 'react';
import { crosspostOrigin } from '#shared/markup/crossposts';
import type { StaffPost } from '#shared/model/moderation';
import { noticesOf } from '#shared/model/post-notices';
import { Icon } from '../controls/icon';
import { formatMinute } from '../controls/wording';
import { RowFileLine } from './row-files';
import './row-content.css';

const STATES: Record<NonNullable<StaffPost['state']>, string> = {
  queued: 'Held',
  removed: 'Removed',
  rejected: 'Rejected',
  deleted: 'Deleted by its author',
  archived: 'Archived',
};

/** A post's text as it was typed, so that markup hides nothing from the moderator, and what is known about the post. */
export function RowContent({ item: { post, state, reason, reports = [] } }: { item: StaffPost }): ReactNode {
  const crossposts = (post.crossposts ?? []).map((crosspost) =>
    [`Crossposted from ${crosspostOrigin(crosspost)}:`, crosspost.subject, crosspost.text].filter(Boolean).join('\n'),
  );
  return (
    <>
      <div className="mod-text">
        {post.subject && <strong className="mod-subject">{post.subject}</strong>}
        {[post.text, ...crossposts].map((text, index) => (
          <p key={index}>{text}</p>
        ))}
      </div>
      {post.files.map((file, index) => (
        <RowFileLine key={index} file={file} />
      ))}
      {noticesOf(post).map((notice, index) => (
        <p key={index} className="hint">
          {notice}
        </p>
      ))}
      {state && (state !== 'queued' || reason) && (
        <p className="mod-state hint">
          <strong>{STATES[state]}</strong>
          {reason && (
            <>
              : <bdi>{reason}</bdi>
            </>
          )}
        </p>
      )}
      {reports.length > 0 && (
        <ul className="mod-reports" aria-label="Reports">
          {reports.map((report, index) => (
            <li key={index}>
              <Icon name="flag" />
              <bdi>{report.reason}</bdi>
              <time className="hint">{formatMinute(report.at)}</time>
            </li>
          ))}
        </ul>
      )}
    </>
  );
}
