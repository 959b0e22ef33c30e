import type { ReactNode } from 'react';
import type { Result } from '#shared/api/methods';
import { crosspostOrigin } from '#shared/markup/crossposts';
import { isUnderway } from '#shared/model/outbox';
import { noticesOf } from '#shared/model/post-notices';
import type { BoardRef } from '#shared/model/refs';
import { call } from '../connection/core';
import { ActionButton } from '../controls/action-button';
import { ErrorText } from '../controls/notice';
import { formatTime } from '../controls/wording';
import { Preview } from '../media/preview';
import { useOutbox } from '../outbox/entries';
import { send } from '../outbox/outbox';

/** A post in the moderation queue. Its text is shown as typed, so that markup hides nothing from the moderator. */
export function QueuedPost({
  board,
  post,
  isReply,
  threadTitle,
  reason,
}: Result<'board.queue'>[number] & { board: BoardRef }): ReactNode {
  const status = useOutbox(
    ({ entries }) => entries.findLast(({ action }) => action.kind === 'moderate' && action.postId === post.id)?.status,
  );
  const decide = (moderation: 'approve' | 'reject') => (): Promise<void> =>
    send(call('outbox.moderate', { ...board, postId: post.id, moderation }));
  return (
    <li>
      <p className="hint">
        {isReply ? 'Reply' : 'Thread'} by <bdi className="clipped">{post.name?.trim() || 'Anonymous'}</bdi>,{' '}
        {formatTime(post.timestamp)}
        {threadTitle && (
          <>
            , in <bdi className="clipped">{threadTitle}</bdi>
          </>
        )}
      </p>
      {reason && (
        <p className="hint">
          The board says: <bdi>{reason}</bdi>
        </p>
      )}
      {post.subject && <strong className="clipped">{post.subject}</strong>}
      <p className="queue-text">{post.text}</p>
      {post.crossposts?.map((crosspost) => (
        <p key={crosspost.id} className="queue-text">
          {[`Crossposted from ${crosspostOrigin(crosspost)}:`, crosspost.subject, crosspost.text]
            .filter(Boolean)
            .join('\n')}
        </p>
      ))}
      {noticesOf(post).map((notice, index) => (
        <p key={index} className="hint">
          {notice}
        </p>
      ))}
      {post.files.map((file) => (
        <div key={file.id} className="queue-file">
          <Preview file={{ ...file, spoiler: false }} />
          <p className="code" title={file.url}>
            {file.kind === 'link' ? file.url : file.name}
          </p>
        </div>
      ))}
      <ErrorText>{status && 'reason' in status ? status.reason : undefined}</ErrorText>
      <fieldset className="dialog-buttons" disabled={status && isUnderway(status)}>
        <ActionButton action={decide('reject')}>Reject</ActionButton>
        <ActionButton className="button primary" action={decide('approve')}>
          Approve
        </ActionButton>
      </fieldset>
    </li>
  );
}
