import { useState, type ReactNode } from 'react';
import { nicknameSchema } from '#shared/model/moderation';
import type { BoardRef } from '#shared/model/refs';
import { call } from '../connection/core';
import { ConfirmDialog } from '../controls/confirm-dialog';

interface NicknameProps {
  board: BoardRef;
  /** Absent for the user's own. */
  address?: string;
  nickname?: string;
  onSaved: () => Promise<void> | void;
  children: ReactNode;
}

export function NicknameButton({ board, address, nickname = '', onSaved, children }: NicknameProps): ReactNode {
  /** Present while the dialog is open. */
  const [typed, setTyped] = useState<string>();

  async function save(): Promise<void> {
    const parsed = nicknameSchema.safeParse(typed);
    if (!parsed.success) throw new Error(parsed.error.issues[0]?.message);
    await call('mod.setNickname', { ...board, address, nickname: parsed.data });
    await onSaved();
  }

  return (
    <>
      <button type="button" className="button" onClick={() => setTyped(nickname)}>
        {children}
      </button>
      {typed !== undefined && (
        <ConfirmDialog title="Nickname" confirm="Save" action={save} onClose={() => setTyped(undefined)}>
          <p>The log and the ban list show it in place of the address. Only staff see it.</p>
          <label className="field">
            <span>Nickname</span>
            <input
              value={typed}
              placeholder="None"
              autoComplete="off"
              onChange={({ target }) => setTyped(target.value)}
            />
          </label>
        </ConfirmDialog>
      )}
    </>
  );
}
