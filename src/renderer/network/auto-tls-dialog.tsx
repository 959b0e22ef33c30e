import type { ReactNode } from 'react';
import { call } from '../connection/core';
import { ConfirmDialog } from '../controls/confirm-dialog';

export function AutoTlsDialog({ onClose }: { onClose: () => void }): ReactNode {
  return (
    <ConfirmDialog
      title="Get a certificate for browsers?"
      confirm="Agree and get it"
      action={() => call('settings.setNetwork', { autoTls: true })}
      onClose={onClose}
    >
      <p>
        Fiveleaf asks Let’s Encrypt for a free certificate, and renews it. The service libp2p.direct gives this node a
        name, after connecting to it. Both see your IP address, and the name enters public certificate logs.
      </p>
      <p>This accepts the subscriber agreement of Let’s Encrypt. Your boards restart, which takes a few seconds.</p>
    </ConfirmDialog>
  );
}
