import type { ReactNode } from 'react';
import { boardOf, type ThreadRef } from '#shared/model/refs';
import { call } from '../connection/core';
import { ConfirmDialog } from '../controls/confirm-dialog';
import { send } from '../outbox/outbox';

export function DeleteDialog(props: { threadRef: ThreadRef; postId: string; onClose: () => void }): ReactNode {
  const { threadRef, postId, onClose } = props;
  const noun = postId === threadRef.thread ? 'thread' : 'post';
  return (
    <ConfirmDialog
      title={`Delete this ${noun}?`}
      confirm={`Delete ${noun}`}
      cancel="Keep it"
      destructive
      action={() => send(call('outbox.delete', { ...boardOf(threadRef), postId }))}
      onClose={onClose}
    >
      <p>The board will be asked to stop showing it. Anyone who has already read it may still have a copy.</p>
    </ConfirmDialog>
  );
}
