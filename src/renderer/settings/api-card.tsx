import type { ReactNode } from 'react';
import { PUBLIC_API_WARNING, type ApiSettings, type ApiStatus } from '#shared/model/chan-api';
import { call } from '../connection/core';
import { useQuery } from '../connection/use-query';
import { LineForm } from '../controls/line-form';
import { ErrorText } from '../controls/notice';
import { Switch } from '../controls/switch';
import { showToast } from '../controls/toasts';
import { changeSettings } from '../node/change-settings';

async function savePort(text: string): Promise<void> {
  // Text that is not a number is sent as -1, so that the core refuses it with its own message.
  await call('settings.setApi', { apiPort: /^\d{1,5}$/.test(text) ? Number(text) : -1 });
  showToast('Port saved.');
}

async function saveHost(apiHost: string): Promise<void> {
  await call('settings.setApi', { apiHost });
  showToast('Host saved.');
}

function Whereabouts({ status }: { status: ApiStatus }): ReactNode {
  if (status.state === 'off') return null;
  if (status.state === 'failed') return <ErrorText>{status.problem}</ErrorText>;
  return (
    <>
      <p role="status">
        Serving at <span className="code">{status.url}/boards.json</span>
      </p>
      {status.isPublic && <ErrorText>{PUBLIC_API_WARNING}</ErrorText>}
    </>
  );
}

export function ApiCard({ settings }: { settings: ApiSettings }): ReactNode {
  const { value: status } = useQuery('node.apiStatus', {}, ({ type }) => type === 'settings');
  return (
    <section className="card">
      <h2>API</h2>
      <Switch
        label="Serve saved threads to other programs"
        hint="Read-only, in the shape of 4chan’s API, and with no password. What you have hidden or blocked is left out."
        checked={settings.apiEnabled}
        onChange={(apiEnabled) => changeSettings('settings.setApi', { apiEnabled })}
      />
      {status && <Whereabouts status={status} />}
      <LineForm label="API port" button="Set port" value={String(settings.apiPort)} onSubmit={savePort} />
      <LineForm label="API host" button="Set host" value={settings.apiHost} onSubmit={saveHost} />
      <p className="hint">
        127.0.0.1 keeps it to this computer. An address on your network publishes the library there.
      </p>
    </section>
  );
}
