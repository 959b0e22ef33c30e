import type { ReactNode } from 'react';
import type { Board, Hosting } from '#shared/model/board';
import { formatBytes, LIMITS } from '#shared/model/limits';
import { boardOf, type BoardRef } from '#shared/model/refs';
import { call } from '../connection/core';
import { ActionButton } from '../controls/action-button';
import { Dialog } from '../controls/dialog';
import { ErrorText } from '../controls/notice';
import { useAction } from '../controls/use-action';
import { navigate } from '../navigation/router';

export function BoardOptionsDialog({ board, onClose }: { board: Board; onClose: () => void }): ReactNode {
  const ref = boardOf(board);
  return (
    <Dialog title="Board options" onDismiss={onClose}>
      <div className="stack">
        {board.hosting ? <KeepFiles board={ref} hosting={board.hosting} /> : <Forget board={ref} />}
        <div className="dialog-buttons">
          <button type="button" className="button" onClick={onClose}>
            Done
          </button>
        </div>
      </div>
    </Dialog>
  );
}

function KeepFiles({ board, hosting }: { board: BoardRef; hosting: Hosting }): ReactNode {
  const { error, run } = useAction();
  return (
    <div className="field">
      <label className="choice">
        <input
          type="checkbox"
          checked={hosting.keepFiles}
          onChange={({ target: { checked } }) =>
            run(() => call('board.setKeepFiles', { ...board, keepFiles: checked }))
          }
        />
        Keep a copy of posted files
      </label>
      <p className="hint">
        Files then stay available after their posters go offline. This computer stores and serves up to{' '}
        {formatBytes(LIMITS.keptBytesPerBoard)} for the board, and drops a file when its post is purged.
      </p>
      <ErrorText>{error}</ErrorText>
    </div>
  );
}

function Forget({ board }: { board: BoardRef }): ReactNode {
  async function forget(): Promise<void> {
    await call('board.forget', board);
    navigate({ view: 'welcome' });
  }
  return (
    <>
      <p>Forgetting a board takes it out of the sidebar. Opening its address brings it back.</p>
      <ActionButton action={forget}>Forget this board</ActionButton>
    </>
  );
}
