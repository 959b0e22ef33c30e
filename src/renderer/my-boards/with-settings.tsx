import type { ReactNode } from 'react';
import type { Board } from '#shared/model/board';
import { boardSettingsSchema, type BoardSettings } from '#shared/model/board-settings';
import { boardOf } from '#shared/model/refs';
import { call } from '../connection/core';
import { useQuery } from '../connection/use-query';
import { Notice } from '../controls/notice';

export interface SettingsProps {
  saved: BoardSettings;
  /** Applies the change to the settings as they are at that moment, which a command may just have edited. */
  save: (change: (current: BoardSettings) => BoardSettings) => Promise<void>;
}

interface WithSettingsProps {
  board: Board;
  children: (props: SettingsProps) => ReactNode;
}

export function WithSettings(props: WithSettingsProps): ReactNode {
  const state = props.board.hosting?.state;
  if (state === 'running') return <RunningBoard {...props} />;
  if (state === 'starting') return <Notice icon="busy">The board is starting…</Notice>;
  return <Notice icon="offline">Start the board to change this.</Notice>;
}

function RunningBoard({ board, children }: WithSettingsProps): ReactNode {
  const ref = boardOf(board);
  const { value, error, reload } = useQuery(
    'hosting.settings',
    ref,
    ({ type }) => type === 'boards' || type === 'board' || type === 'manager',
  );

  const save: SettingsProps['save'] = async (change) => {
    const parsed = boardSettingsSchema.safeParse(change(await call('hosting.settings', ref)));
    if (!parsed.success) throw new Error(parsed.error.issues[0]?.message);
    await call('hosting.edit', { ...ref, settings: parsed.data });
    await reload();
  };

  if (value) return children({ saved: value, save });
  if (!error) return <Notice icon="busy">Reading the board’s settings…</Notice>;
  return (
    <Notice icon="warning" tone="error">
      The board’s settings cannot be read. {error}
    </Notice>
  );
}
