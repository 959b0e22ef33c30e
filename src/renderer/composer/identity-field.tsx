import type { ReactNode } from 'react';
import type { Target } from '#shared/model/refs';
import { call } from '../connection/core';
import { toastFailure } from '../controls/toasts';
import { useNode } from '../node/node-state';
import { useIdentities } from '../settings/identities-card';
import { draftState, editDraft } from './drafts';

/** Switches the identity for all boards, as Settings does. Shows nothing to a user who has only one. */
export function IdentityField({ target }: { target: Target }): ReactNode {
  const identities = useIdentities();
  const current = useNode(({ status }) => status?.identity);
  if (identities.length < 2) return null;

  async function switchTo(id: number): Promise<void> {
    await call('identities.use', { id });
    // A name that an earlier version stored in the draft would link the two identities.
    if (draftState(target).draft.name) editDraft(target, { name: '' });
  }

  return (
    <select
      className="composer-identity"
      aria-label="Identity"
      title="The identity that signs your posts"
      value={identities.find(({ address }) => address === current)?.id}
      onChange={(event) => void switchTo(Number(event.target.value)).catch(toastFailure)}
    >
      {identities.map(({ id, name }) => (
        <option key={id} value={id}>
          {name}
        </option>
      ))}
    </select>
  );
}
