import { useState, type ReactNode } from 'react';
import { isLoopbackUrl, NETWORK_DEFAULTS, type EndpointHealth, type NetworkSettings } from '#shared/model/network';
import type { NodeStatus } from '#shared/model/node';
import type { Standing } from '../board/standing';
import { call } from '../connection/core';
import { ConfirmDialog } from '../controls/confirm-dialog';
import { SettingLine } from './setting-line';

const LISTS = {
  trackers: ['Trackers', 'They say which peers have a board.'],
  gateways: ['Gateways', 'Boards are read through them when no peer answers.'],
  pubsubProviders: ['Pubsub providers', 'Posts go through them when no peer answers.'],
  nameResolvers: ['Name resolvers', 'Ethereum nodes, trusted to say where a .bso or .eth name leads.'],
} as const;

type ListName = keyof typeof LISTS;

function standingOf(url: string, health: EndpointHealth | undefined, { network }: NodeStatus): Standing {
  if (network === 'local' && !isLoopbackUrl(url)) return { tone: 'idle', label: 'Off in local mode' };
  if (health?.state === 'failed') return { tone: 'bad', label: health.problem ?? 'Failed' };
  return health?.state === 'good'
    ? { tone: 'good', label: 'Answering' }
    : { tone: 'idle', label: health ? 'Not asked yet' : '' };
}

export function ServicesCard({ settings, status }: { settings: NetworkSettings; status: NodeStatus }): ReactNode {
  const [edited, setEdited] = useState<ListName>();
  return (
    <section className="card">
      <h2>Services</h2>
      {(Object.keys(LISTS) as ListName[]).map((name) => (
        <div key={name} className="field">
          <div>
            {LISTS[name][0]} <span className="hint service-hint">{LISTS[name][1]}</span>{' '}
            <button
              type="button"
              className="text-button"
              aria-label={`Edit ${LISTS[name][0].toLowerCase()}`}
              onClick={() => setEdited(name)}
            >
              Edit
            </button>
          </div>
          <ul className="services" aria-label={LISTS[name][0]}>
            {settings[name].map((url) => {
              const { tone, label } = standingOf(
                url,
                status.endpoints.find((each) => each.kind === name && each.url === url),
                status,
              );
              return (
                <li key={url}>
                  <span className={`dot dot-${tone}`} />
                  <span className="code">{url}</span> <span className="hint">{label}</span>
                </li>
              );
            })}
            {settings[name].length === 0 && <li className="hint">None.</li>}
          </ul>
        </div>
      ))}
      <SettingLine settings={settings} name="directory" label="Directory" />
      <SettingLine settings={settings} name="catbox" label="Catbox" />
      <SettingLine settings={settings} name="x0" label="x0.at" />
      {edited && <ListDialog name={edited} urls={settings[edited]} onClose={() => setEdited(undefined)} />}
    </section>
  );
}

function ListDialog({ name, urls, onClose }: { name: ListName; urls: string[]; onClose: () => void }): ReactNode {
  const [text, setText] = useState(urls.join('\n'));
  const save = (): Promise<unknown> => call('settings.setNetwork', { [name]: text.split(/\s+/).filter(Boolean) });
  return (
    <ConfirmDialog title={LISTS[name][0]} confirm="Save" action={save} onClose={onClose}>
      <label className="field">
        <span>One address on each line</span>
        <textarea
          className="code services-text"
          spellCheck={false}
          value={text}
          onChange={({ target }) => setText(target.value)}
        />
      </label>
      <button type="button" className="button" onClick={() => setText(NETWORK_DEFAULTS[name].join('\n'))}>
        Use the defaults
      </button>
    </ConfirmDialog>
  );
}
