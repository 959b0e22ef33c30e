import { useState, type ReactNode } from 'react';
import { LIMITS } from '#shared/model/limits';
import type { Post } from '#shared/model/post';
import { boardOf, type BoardRef } from '#shared/model/refs';
import { call } from '../connection/core';
import { ConfirmDialog } from '../controls/confirm-dialog';
import { showToast } from '../controls/toasts';

export function ReportDialog(props: { board: BoardRef; post: Post; onClose: () => void }): ReactNode {
  const { board, post, onClose } = props;
  const [reason, setReason] = useState('');

  async function report(): Promise<void> {
    await call('mod.report', { ...boardOf(board), postId: post.id, reason });
    showToast('The board’s staff have your report.');
  }

  return (
    <ConfirmDialog
      title={post.number === undefined ? 'Report' : `Report No.${post.number}`}
      confirm="Report"
      disabled={reason.trim() === ''}
      action={report}
      onClose={onClose}
    >
      <p>A report goes only to the board’s staff, and is not published.</p>
      <label className="field">
        <span>Reason</span>
        <input
          value={reason}
          maxLength={LIMITS.reportCharacters}
          placeholder="Such as the rule that it breaks"
          autoComplete="off"
          onChange={({ target }) => setReason(target.value)}
        />
      </label>
    </ConfirmDialog>
  );
}
