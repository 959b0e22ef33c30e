import type { ReactNode } from 'react';
import type { Board } from '#shared/model/board';
import { boardOf, type BoardRef } from '#shared/model/refs';
import { call } from '../connection/core';
import { ActionButton } from '../controls/action-button';
import { Dialog, DoneButton } from '../controls/dialog';
import { navigate } from '../navigation/router';

export function BoardOptionsDialog({ board, onClose }: { board: Board; onClose: () => void }): ReactNode {
  const ref = boardOf(board);
  return (
    <Dialog title="Board options" onDismiss={onClose}>
      <div className="stack">
        <Forget board={ref} />
        <DoneButton onClick={onClose} />
      </div>
    </Dialog>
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
