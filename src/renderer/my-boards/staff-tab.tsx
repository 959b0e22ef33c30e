import { useState, type ReactNode } from 'react';
import type { Board } from '#shared/model/board';
import { STAFF_ROLES, type BoardSettings } from '#shared/model/board-settings';
import type { StaffRole } from '#shared/model/post';
import { ActionButton } from '../controls/action-button';
import { LineForm } from '../controls/line-form';
import { useNode } from '../node/node-state';
import { WithSettings, type SettingsProps } from './with-settings';

const ROLE_NAMES: Record<StaffRole, string> = { owner: 'Owner', admin: 'Admin', moderator: 'Moderator' };

export function StaffTab({ board, managerKey }: { board: Board; managerKey?: string }): ReactNode {
  return <WithSettings board={board}>{(props) => <Staff managerKey={managerKey} {...props} />}</WithSettings>;
}

function withRole(settings: BoardSettings, address: string, role?: StaffRole): BoardSettings {
  const others = settings.staff.filter((member) => member.address !== address);
  return { ...settings, staff: role ? [...others, { address, role }] : others };
}

function Staff({ saved, save, managerKey }: SettingsProps & { managerKey?: string }): ReactNode {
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
        <p>They moderate from the menu on each post, and see the approval queue.</p>
        <ul className="rows">
          {saved.staff.map(({ address, role }) => (
            <li key={address}>
              <span className="tag">{ROLE_NAMES[role]}</span>
              <span className="code clipped">{address}</span>
              <div className="row-end">
                {fixedAs(address) || (
                  <ActionButton action={() => save((current) => withRole(current, address))}>Remove</ActionButton>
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
