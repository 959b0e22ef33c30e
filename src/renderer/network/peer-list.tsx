import type { ReactNode } from 'react';
import type { PeerLink } from '#shared/model/node';
import type { Standing } from '../board/standing';
import { call } from '../connection/core';
import { ActionButton } from '../controls/action-button';
import './peer-list.css';

function describeLink(link: PeerLink | undefined): Standing {
  if (link?.connected) return { tone: 'good', label: 'Connected' };
  if (link?.problem) return { tone: 'bad', label: `Not connected, still trying. ${link.problem}` };
  return { tone: 'busy', label: 'Connecting…' };
}

export function PeerList({ addresses, links }: { addresses: string[]; links: PeerLink[] }): ReactNode {
  if (addresses.length === 0) return <p className="peers peers-empty">No peers yet.</p>;
  return (
    <ul className="peers" aria-label="Peers">
      {addresses.map((address) => {
        const { tone, label } = describeLink(links.find((link) => link.address === address));
        return (
          <li key={address}>
            <span className={`dot dot-${tone}`} />
            <div>
              <div className="code">{address}</div>
              <div className="hint">{label}</div>
            </div>
            <ActionButton action={() => call('peers.remove', { address })}>Remove</ActionButton>
          </li>
        );
      })}
    </ul>
  );
}
