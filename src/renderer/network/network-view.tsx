import type { ReactNode } from 'react';
import { counted } from '#shared/model/counted';
import type { Network } from '#shared/model/network';
import type { NodeStatus } from '#shared/model/node';
import { call } from '../connection/core';
import { CopyField } from '../controls/copy-field';
import { LineForm } from '../controls/line-form';
import { Notice } from '../controls/notice';
import { Page } from '../frame/page';
import { changeSettings } from '../node/change-settings';
import { useNode } from '../node/node-state';
import { useStartedNode } from '../node/use-started-node';
import { FIXED_NETWORK } from '../welcome/join-card';
import { CarriedBoards } from './carried-boards';
import { EngineCard } from './engine-card';
import { ListeningCard } from './listening-card';
import { PeerList } from './peer-list';
import { PrivacyCard } from './privacy-card';
import { ServicesCard } from './services-card';
import { Warnings } from './verdict';

const NETWORKS: Record<Network, [string, string]> = {
  local: ['Local mode', 'Fiveleaf listens only on this computer, and contacts no one but the peers that you add.'],
  public: ['The 5chan network', 'The peers and services that Fiveleaf talks to can see your IP address.'],
};

export function NetworkView(): ReactNode {
  const { status, error } = useStartedNode();
  const settings = useNode((state) => state.settings);
  return (
    <Page title="Network">
      {status && settings && (
        <div className="sheet">
          <h1>Network</h1>
          <NodeCard status={status} error={status.problem?.message ?? error} />
          <CarriedBoards />
          <ListeningCard settings={settings} addresses={status.addresses} />
          <section className="card">
            <h2>Peers</h2>
            <p>
              {counted(status.connectedCount, 'peer')} connected. Fiveleaf always stays connected to those that you add
              here or through an invite.
            </p>
            <PeerList addresses={settings.peers} links={status.peers} />
            <LineForm
              label="Another node’s address"
              placeholder="/ip4/127.0.0.1/tcp/4001/p2p/12D3KooW…"
              button="Add peer"
              onSubmit={(address) => call('peers.add', { address })}
            />
          </section>
          <EngineCard settings={settings} />
          <PrivacyCard settings={settings} />
          <ServicesCard settings={settings} status={status} />
        </div>
      )}
    </Page>
  );
}

function NodeCard({
  status: { network, networkIsFixed, addresses, peer, warnings },
  error,
}: {
  status: NodeStatus;
  error?: string;
}): ReactNode {
  return (
    <section className="card">
      <h2>This node</h2>
      <fieldset className="stack" disabled={networkIsFixed} aria-label="Network">
        {(['local', 'public'] as const).map((each) => (
          <label key={each} className="explained-choice">
            <input
              type="radio"
              name="network"
              checked={each === network}
              onChange={() => changeSettings('settings.setNetwork', { network: each })}
            />
            <strong>{NETWORKS[each][0]}</strong> <span className="hint">{NETWORKS[each][1]}</span>
          </label>
        ))}
      </fieldset>
      {networkIsFixed && <p className="hint">{FIXED_NETWORK}</p>}
      {peer !== 'running' && (
        <Notice icon={error ? 'warning' : 'busy'} tone={error ? 'warning' : 'plain'}>
          {error ? `The network is not running. ${error}` : 'Starting the network…'}
        </Notice>
      )}
      <Warnings warnings={warnings} />
      {addresses.map((address, index) => (
        <CopyField
          key={address}
          label={addresses.length > 1 ? `Node address ${index + 1}` : 'Node address'}
          value={address}
        />
      ))}
    </section>
  );
}
