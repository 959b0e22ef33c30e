import type { ReactNode } from 'react';
import { ENGINES, type Engine, type NetworkSettings } from '#shared/model/network';
import { changeSettings } from '../node/change-settings';
import { SettingLine } from './setting-line';

const WORDING: Record<Engine, [string, string]> = {
  embedded: ['Built in', 'Nothing to install. Only this one falls back on gateways and pubsub providers.'],
  kubo: ['Kubo, started by Fiveleaf', 'For a busy board. It gets a repo, ports and a token of its own.'],
  'kubo-rpc': ['A Kubo that you run', 'Its config is left alone. It gets the keys of your boards.'],
  'pkc-rpc': ['A PKC RPC node', 'It reads and posts for you, and is trusted to verify. Your own boards stay here.'],
};

export function EngineCard({ settings }: { settings: NetworkSettings }): ReactNode {
  const { engine, gatewayOnly } = settings;
  return (
    <section className="card">
      <h2>Engine</h2>
      <p>
        {gatewayOnly
          ? 'Gateway-only mode always uses the built-in one.'
          : 'Your boards move with it, and keep their addresses.'}
      </p>
      <fieldset className="stack" disabled={gatewayOnly} aria-label="Engine">
        {ENGINES.map((each) => (
          <label key={each} className="explained-choice">
            <input
              type="radio"
              name="engine"
              checked={each === engine}
              onChange={() => changeSettings('settings.setNetwork', { engine: each })}
            />
            <strong>{WORDING[each][0]}</strong> <span className="hint">{WORDING[each][1]}</span>
          </label>
        ))}
      </fieldset>
      {engine === 'kubo' && (
        <SettingLine
          settings={settings}
          name="kuboPath"
          isFile
          label="Kubo’s program"
          placeholder="ipfs, found on PATH"
        />
      )}
      {engine === 'kubo-rpc' && (
        <SettingLine settings={settings} name="kuboRpcUrl" label="Kubo’s RPC URL" placeholder="http://127.0.0.1:5001" />
      )}
      {engine === 'pkc-rpc' && (
        <SettingLine
          settings={settings}
          name="pkcRpcUrl"
          label="The node’s RPC URL"
          placeholder="ws://127.0.0.1:9138"
        />
      )}
    </section>
  );
}
