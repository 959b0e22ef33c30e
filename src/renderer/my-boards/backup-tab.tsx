import { useState, type ReactNode } from 'react';
import type { Board } from '#shared/model/board';
import { boardOf } from '#shared/model/refs';
import { boardTitle } from '../board/standing';
import { downloadBackup } from '../connection/backup';
import { call } from '../connection/core';
import { ActionButton } from '../controls/action-button';
import { ConfirmDialog } from '../controls/confirm-dialog';
import { Notice } from '../controls/notice';
import { navigate } from '../navigation/router';

export function BackupTab({ board }: { board: Board }): ReactNode {
  const [asking, setAsking] = useState(false);
  const fileName = `${boardTitle(board).replace(/[^\p{L}\p{N}]+/gu, '-')}.fiveleaf-board`;
  return (
    <>
      <section className="card">
        <h2>Back up</h2>
        <p>One file brings the board back on any computer, at the same address: see Restore a board in My boards.</p>
        <Notice icon="lock" tone="warning">
          The file holds the board’s private key. Whoever has it owns the board, so keep it as you would a password.
        </Notice>
        <ActionButton action={() => downloadBackup(boardOf(board), fileName)}>Back up to a file</ActionButton>
      </section>
      <section className="card">
        <h2>Delete</h2>
        <p>Takes the board off the network and out of Fiveleaf. To take it offline for a while, stop it instead.</p>
        <button type="button" className="button primary destructive" onClick={() => setAsking(true)}>
          Delete this board…
        </button>
      </section>
      {asking && <DeleteBoardDialog board={board} onClose={() => setAsking(false)} />}
    </>
  );
}

const CONFIRMING_WORD = 'delete';

function DeleteBoardDialog({ board, onClose }: { board: Board; onClose: () => void }): ReactNode {
  const [typed, setTyped] = useState('');
  async function deleteBoard(): Promise<void> {
    await call('hosting.delete', boardOf(board));
    navigate({ view: 'my-boards' });
  }
  return (
    <ConfirmDialog
      title={`Delete “${boardTitle(board)}”?`}
      confirm="Delete board"
      destructive
      disabled={typed.trim().toLowerCase() !== CONFIRMING_WORD}
      action={deleteBoard}
      onClose={onClose}
    >
      <p>
        The board goes offline for everyone, and its threads, files and lifecycle settings leave Fiveleaf. Back it up
        first if you may ever want it again.
      </p>
      <label className="field">
        <span>Type “{CONFIRMING_WORD}” to confirm</span>
        <input value={typed} autoComplete="off" onChange={({ target }) => setTyped(target.value)} />
      </label>
    </ConfirmDialog>
  );
}
