import type { ReactNode } from 'react';
import type { Hosting } from '#shared/model/board';
import { boardOf, type BoardRef } from '#shared/model/refs';
import { call } from '../connection/core';
import { ActionButton } from '../controls/action-button';

export function RunButton({ board, hosting: { state } }: { board: BoardRef; hosting: Hosting }): ReactNode {
  const isDown = state === 'stopped' || state === 'failed';
  return (
    <ActionButton
      className={isDown ? 'button primary' : 'button'}
      action={() => call('hosting.setRunning', { ...boardOf(board), running: isDown })}
    >
      {isDown ? 'Start' : 'Stop'}
    </ActionButton>
  );
}
