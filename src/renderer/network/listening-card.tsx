import { useState, type ReactNode } from 'react';
import type { NetworkSettings } from '#shared/model/network';
import { changeSettings } from '../node/change-settings';
import { AutoTlsDialog } from './auto-tls-dialog';
import { SettingLine } from './setting-line';

export function ListeningCard({ settings, addresses }: { settings: NetworkSettings; addresses: string[] }): ReactNode {
  const [isAsking, setAsking] = useState(false);
  const portInUse = addresses.find((address) => address.startsWith('/ip4/127.0.0.1/'))?.split('/')[4];
  const hasOwn = Boolean(settings.tlsCertificate || settings.tlsKey || settings.webSocketPort);
  return (
    <section className="card">
      <h2>How others connect</h2>
      {settings.engine === 'kubo-rpc' ? (
        <p>Your Kubo’s own config decides where it listens and what it announces.</p>
      ) : (
        <>
          <p>A public address, and a router with UPnP, need no setting. Otherwise forward this port on your router.</p>
          <div className="listening-fields">
            <SettingLine settings={settings} name="peerPort" label="Port" placeholder={portInUse} />
            <SettingLine
              settings={settings}
              name="publicHost"
              label="Public name or IP address"
              placeholder="Found by itself"
            />
          </div>
          <label className="explained-choice">
            <input
              type="checkbox"
              role="switch"
              checked={settings.autoTls}
              onChange={({ target }) =>
                target.checked ? setAsking(true) : changeSettings('settings.setNetwork', { autoTls: false })
              }
            />
            <strong>Get a certificate for browsers</strong>{' '}
            <span className="hint">Readers on 5chan’s web site can connect only to a node that has one.</span>
          </label>
          <details open={hasOwn || undefined}>
            <summary>Use a certificate of your own</summary>
            <div className="listening-fields">
              <SettingLine
                settings={settings}
                name="tlsCertificate"
                isFile
                label="Certificate file"
                placeholder="/…/fullchain.pem"
              />
              <SettingLine settings={settings} name="tlsKey" isFile label="Key file" placeholder="/…/privkey.pem" />
              <SettingLine settings={settings} name="webSocketPort" label="Port for browsers" placeholder="443" />
            </div>
          </details>
        </>
      )}
      {isAsking && <AutoTlsDialog onClose={() => setAsking(false)} />}
    </section>
  );
}
