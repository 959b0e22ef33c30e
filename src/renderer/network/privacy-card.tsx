import { useState, type ReactNode } from 'react';
import type { NetworkSettings } from '#shared/model/network';
import { changeSettings } from '../node/change-settings';
import { setTrustedOrigins, trustedOrigins } from '../outbox/trusted-origins';
import { SettingLine } from './setting-line';

export function PrivacyCard({ settings }: { settings: NetworkSettings }): ReactNode {
  return (
    <section className="card">
      <h2>Who sees your IP address</h2>
      <label className="explained-choice">
        <input
          type="checkbox"
          role="switch"
          checked={settings.gatewayOnly}
          onChange={({ target }) => changeSettings('settings.setNetwork', { gatewayOnly: target.checked })}
        />
        <strong>Gateway-only mode</strong>{' '}
        <span className="hint">
          Never connect to a peer. Updates come more slowly, and nobody can reach your boards or files.
        </span>
      </label>
      <SettingLine
        settings={settings}
        name="proxy"
        label="Proxy for HTTP"
        placeholder="socks5://127.0.0.1:9050 or http://…"
      />
      <p className="hint">
        It carries the services below and pictures on web sites. It does not hide you from peers, from a board’s
        challenge page or its sign-in, from an RPC node, or from whatever Kubo contacts.
      </p>
      <TrustedSites />
    </section>
  );
}

function TrustedSites(): ReactNode {
  const [origins, setOrigins] = useState(trustedOrigins);

  function forget(): void {
    setTrustedOrigins([]);
    setOrigins([]);
  }

  if (origins.length === 0) return null;
  return (
    <p>
      Challenge pages open without asking on {origins.map((origin) => new URL(origin).host).join(', ')}.{' '}
      <button type="button" className="button" onClick={forget}>
        Ask again
      </button>
    </p>
  );
}
