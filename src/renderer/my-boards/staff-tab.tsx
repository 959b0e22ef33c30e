import { useState, type ReactNode } from 'react';
import type { Board } from '#shared/model/board';
import { STAFF_ROLES, type BoardSettings } from '#shared/model/board-settings';
import type { StaffRole } from '#shared/model/post';
import { boardOf, type BoardRef } from '#shared/model/refs';
import { useQuery } from '../connection/use-query';
import { ActionButton } from '../controls/action-button';
import { LineForm } from '../controls/line-form';
import { NicknameButton } from '../moderation/nickname-button';
import { useNode } from '../node/node-state';
import { WithSettings, type SettingsProps } from './with-settings';

const ROLE_NAMES: Record<StaffRole, string> = { owner: 'Owner', admin: 'Admin', moderator: 'Moderator' };

export function StaffTab({ board, managerKey }: { board: Board; managerKey?: string }): ReactNode {
  return (
    <WithSettings board={board}>
      {(props) => <Staff board={boardOf(board)} managerKey={managerKey} {...props} />}
    </WithSettings>
  );
}

function withRole(settings: BoardSettings, address: string, role?: StaffRole): BoardSettings {
  const others = settings.staff.filter((member) => member.address !== address);
  return { ...settings, staff: role ? [...others, { address, role }] : others };
}

function Staff({
  board,
  saved,
  save,
  managerKey,
}: SettingsProps & { board: BoardRef; managerKey?: string }): ReactNode {
  const { value: summary, reload } = useQuery('mod.summary', board, ({ type }) => type === 'boards');
  const identity = useNode(({ status }) => status?.identity);
  const [newRole, setNewRole] = useState<StaffRole>('moderator');
  const fixedAs = (address: string): string | false =>
    (address === identity && 'You') || (address === managerKey && 'The board manager’s key');

  async function add(address: string): Promise<void> {
    if (fixedAs(address)) throw new Error('The role of that address cannot be changed.');
    await save((current) => withRole(current, address, newRole));
  }

  return (
    <>
      <section className="card" aria-label="Staff">
        <h2>Staff</h2>
        <p>They moderate from the menu on each post, and see the queue, the reports, the bans and the log.</p>
        <ul className="rows staff-rows">
          {saved.staff.map(({ address, role }) => (
            <li key={address}>
              <span className="tag">{ROLE_NAMES[role]}</span>
              {summary?.nicknames[address] && <strong className="clipped">{summary.nicknames[address]}</strong>}
              <span className="code clipped">{address}</span>
              <div className="row-end">
                {fixedAs(address) || (
                  <ActionButton action={() => save((current) => withRole(current, address))}>Remove</ActionButton>
                )}
                {summary && address !== managerKey && (
                  <NicknameButton
                    board={board}
                    address={address}
                    nickname={summary.nicknames[address]}
                    onSaved={reload}
                  >
                    Nickname…
                  </NicknameButton>
                )}
              </div>
            </li>
          ))}
        </ul>
      </section>
      <section className="card">
        <h2>Add someone</h2>
        <p>They find their address in My boards. Adding it again changes their role.</p>
        <fieldset className="field">
          <legend>Role</legend>
          <div className="choices">
            {STAFF_ROLES.toReversed().map((role) => (
              <label key={role} className="choice">
                <input type="radio" name="role" checked={role === newRole} onChange={() => setNewRole(role)} />
                {ROLE_NAMES[role]}
              </label>
            ))}
          </div>
        </fieldset>
        <LineForm label="Their address" placeholder="12D3KooW…" button="Add" onSubmit={add} />
      </section>
    </>
  );
}
