import type { ReactNode } from 'react';
import { call } from '../connection/core';
import { ActionButton } from '../controls/action-button';
import { useNode } from '../node/node-state';

export const FIXED_NETWORK = 'FIVELEAF_NETWORK is set, and decides this. Start Fiveleaf without it to choose here.';

export function JoinCard(): ReactNode {
  const status = useNode((state) => state.status);
  if (status?.network === 'public') return null;
  async function join(): Promise<void> {
    if (status?.networkIsFixed) throw new Error(FIXED_NETWORK);
    await call('settings.setNetwork', { network: 'public' });
  }
  return (
    <section className="card">
      <h2>Read and post with everyone else</h2>
      <p>The peers and services that Fiveleaf then talks to can see your IP address.</p>
      <ActionButton className="button primary" action={join}>
        Join the 5chan network
      </ActionButton>
    </section>
  );
}
