import type { ReactNode } from 'react';
import { formatInvite, formatPlace, formatWebLink, type Place } from '#shared/links/place';
import { CopyField } from '../controls/copy-field';
import { Dialog, DoneButton } from '../controls/dialog';
import { Notice } from '../controls/notice';
import { useStartedNode } from '../node/use-started-node';

export function ShareDialog({ place, onClose }: { place: Place; onClose: () => void }): ReactNode {
  const { status, error } = useStartedNode();
  const addresses = status?.addresses ?? [];
  return (
    <Dialog title={place.view === 'thread' ? 'Share this thread' : 'Share this board'} onDismiss={onClose}>
      <div className="stack">
        {addresses.length > 0 ? (
          <CopyField
            label="Invite"
            value={formatInvite(place, addresses)}
            hint="Pasted into another Fiveleaf, it connects to this node and opens this page."
          />
        ) : (
          status?.peer !== 'running' && (
            <Notice icon={error ? 'warning' : 'busy'} tone={error ? 'error' : 'plain'}>
              {error ?? 'Starting the network to make an invite…'}
            </Notice>
          )
        )}
        <CopyField
          label="Link"
          value={formatWebLink(place)}
          hint="It opens in the official 5chan client too, if the board is on the public network."
        />
        <CopyField
          label="Address"
          value={formatPlace(place)}
          hint="Enough for anyone whose peers already reach the board."
        />
        {status?.network === 'local' && (
          <Notice icon="offline">Fiveleaf is in local mode, so the invite works only on this computer.</Notice>
        )}
        <DoneButton onClick={onClose} />
      </div>
    </Dialog>
  );
}
