import { useEffect, useState, type ReactNode } from 'react';
import type { Result } from '#shared/api/methods';
import type { Board } from '#shared/model/board';
import { messageOf } from '#shared/model/errors';
import { boardOf, type BoardRef } from '#shared/model/refs';
import { call } from '../connection/core';
import { Dialog } from '../controls/dialog';
import { Icon } from '../controls/icon';
import { ErrorText, Notice } from '../controls/notice';
import { QueuedPost } from './queued-post';
import './moderation.css';

interface Queue {
  posts?: Result<'board.queue'>;
  error?: string;
}

/** A failed read is tried again when the dialog opens or closes. */
function useQueue({ site, board }: BoardRef, revision: string | undefined, isOpen: boolean): Queue {
  const [queue, setQueue] = useState<Queue>({});
  useEffect(() => {
    if (revision === undefined) return undefined;
    let isWanted = true;
    call('board.queue', { site, board }).then(
      (posts) => isWanted && setQueue({ posts }),
      (error: unknown) => isWanted && setQueue({ error: messageOf(error) }),
    );
    return () => {
      isWanted = false;
    };
  }, [site, board, revision, isOpen]);
  return revision === undefined ? { posts: [] } : queue;
}

export function QueueButton({ board }: { board: Board }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const { posts, error } = useQueue(board, board.details?.queueRevision, isOpen);
  return (
    <>
      <button type="button" onClick={() => setOpen(true)}>
        <Icon name="check" />
        Queue {posts && posts.length > 0 && <span className="badge">{posts.length}</span>}
      </button>
      {isOpen && (
        <Dialog title="Approval queue" onDismiss={() => setOpen(false)}>
          <div className="stack">
            {!posts && !error && <Notice icon="busy">Reading the queue…</Notice>}
            {posts?.length === 0 && <Notice icon="check">No post is waiting for approval.</Notice>}
            <ErrorText>{error}</ErrorText>
            <ul className="queue">
              {posts?.map((entry) => (
                <QueuedPost key={entry.post.id} board={boardOf(board)} {...entry} />
              ))}
            </ul>
            <div className="dialog-buttons">
              <button type="button" className="button" onClick={() => setOpen(false)}>
                Done
              </button>
            </div>
          </div>
        </Dialog>
      )}
    </>
  );
}
