import type { ReactNode } from 'react';
import type { Network } from '#shared/model/node';
import { call } from '../connection/core';
import { CopyField } from '../controls/copy-field';
import { LineForm } from '../controls/line-form';
import { Notice } from '../controls/notice';
import { showToast } from '../controls/toasts';
import { Page } from '../frame/page';
import { useNode } from '../node/node-state';
import { useStartedNode } from '../node/use-started-node';
import { PeerList } from './peer-list';
import { SavingCard } from './saving-card';

const NETWORKS: Record<Network, string> = {
  local: 'Local mode. Fiveleaf listens only on this computer, and contacts no one but the peers that you add.',
  public: 'Public network. The peers that Fiveleaf talks to can see your IP address.',
};

async function saveGateway(host: string): Promise<void> {
  useNode.setState({ settings: await call('settings.setLinkGateway', { host }) });
  showToast('Link gateway saved.');
}

export function SettingsView(): ReactNode {
  const { status, error } = useStartedNode();
  const settings = useNode((state) => state.settings);
  const addresses = status?.addresses ?? [];
  return (
    <Page title="Settings">
      <div className="sheet">
        <h1>Settings</h1>
        <section className="card">
          <h2>This node</h2>
          {status && <p>{NETWORKS[status.network]}</p>}
          {error && (
            <Notice icon="warning" tone="error">
              The network did not start. {error}
            </Notice>
          )}
          {!error && addresses.length === 0 && <Notice icon="busy">Starting the network to learn its address…</Notice>}
          {addresses.map((address, index) => (
            <CopyField
              key={address}
              label={addresses.length > 1 ? `Node address ${index + 1}` : 'Node address'}
              value={address}
            />
          ))}
        </section>
        <section className="card">
          <h2>Peers</h2>
          <p>Fiveleaf stays connected to these nodes and gets boards from them. Opening an invite adds its peer.</p>
          <PeerList addresses={settings?.peers ?? []} links={status?.peers ?? []} />
          <LineForm
            label="Another node’s address"
            placeholder="/ip4/127.0.0.1/tcp/4001/p2p/12D3KooW…"
            button="Add peer"
            onSubmit={(address) => call('peers.add', { address })}
          />
        </section>
        {settings && <SavingCard settings={settings} />}
        <section className="card">
          <h2>Attached files</h2>
          <p>
            A post carries only a link to its file. Fiveleaf fetches files from peers and never contacts this host, but
            other clients do.
          </p>
          <LineForm label="Link gateway" button="Save" value={settings?.linkGateway} onSubmit={saveGateway} />
        </section>
      </div>
    </Page>
  );
}
