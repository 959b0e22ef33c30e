import { useState, type ReactNode } from 'react';
import type { Post } from '#shared/model/post';
import { boardOf, type ThreadRef } from '#shared/model/refs';
import { call } from '../connection/core';
import { ActionButton } from '../controls/action-button';
import { Dialog } from '../controls/dialog';
import { send } from '../outbox/outbox';

export function DeleteButton({ threadRef, post }: { threadRef: ThreadRef; post: Post }): ReactNode {
  const [asking, setAsking] = useState(false);
  const noun = post.id === threadRef.thread ? 'thread' : 'post';
  const close = (): void => setAsking(false);

  async function deletePost(): Promise<void> {
    await send(call('outbox.delete', { ...boardOf(threadRef), postId: post.id }));
    close();
  }

  return (
    <>
      <button type="button" className="post-delete" onClick={() => setAsking(true)}>
        Delete
      </button>
      {asking && (
        <Dialog title={`Delete this ${noun}?`} onDismiss={close}>
          <div className="stack">
            <p>The board will be asked to stop showing it. Anyone who has already read it may still have a copy.</p>
            <div className="dialog-buttons">
              <button type="button" className="button" onClick={close}>
                Keep it
              </button>
              <ActionButton className="button primary destructive" action={deletePost}>
                Delete {noun}
              </ActionButton>
            </div>
          </div>
        </Dialog>
      )}
    </>
  );
}
