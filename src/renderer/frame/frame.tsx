import type { ReactNode } from 'react';
import { useConnection } from '../connection/core';
import { IconButton } from '../controls/icon';
import { Notice } from '../controls/notice';
import { Toasts } from '../controls/toasts';
import { useRouter } from '../navigation/router';
import { AddressField } from './address-field';
import { Sidebar } from './sidebar';
import { StatusLine } from './status-line';
import './frame.css';

export function Frame({ children }: { children: ReactNode }): ReactNode {
  const { route, entry, lastEntry } = useRouter();
  const lost = useConnection(({ state }) => state === 'lost');
  return (
    <div className="frame">
      <Sidebar route={route} />
      <header className="toolbar">
        <IconButton icon="back" label="Back" disabled={entry === 0} onClick={() => history.back()} />
        <IconButton icon="forward" label="Forward" disabled={entry >= lastEntry} onClick={() => history.forward()} />
        <AddressField key={entry} route={route} />
      </header>
      <main className="view">
        {lost && (
          <Notice icon="busy" tone="warning">
            <strong>Fiveleaf’s core is not answering.</strong> This page reconnects by itself and keeps what you type.
            If you closed Fiveleaf, start it again.
          </Notice>
        )}
        {children}
      </main>
      <StatusLine />
      <Toasts />
    </div>
  );
}
