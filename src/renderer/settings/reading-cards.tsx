import { useId, useState, type ReactNode } from 'react';
import { parseWebUrl } from '#shared/links/file-link';
import type { Preferences } from '#shared/model/preferences';
import { call } from '../connection/core';
import { desktop } from '../connection/desktop';
import { IconButton } from '../controls/icon';
import { LineForm } from '../controls/line-form';
import { Switch } from '../controls/switch';
import { changeSettings } from '../node/change-settings';
import './reading-cards.css';

type Switched = { [Name in keyof Preferences]: Preferences[Name] extends boolean ? Name : never }[keyof Preferences];

const WORDING: Record<Switched, [label: string, hint: string]> = {
  watchOwnThreads: ['Watch the threads that I post in', 'From your next post on.'],
  notifyOfReplies: ['Notify me of replies to my posts', 'In watched threads, while Fiveleaf runs.'],
  spellCheck: [
    'Check spelling',
    'Where the system has no checker, a dictionary is fetched from Google once, but never in local mode or with a proxy.',
  ],
  workMode: ['Work mode', 'No picture, video or sound is loaded until you ask for it.'],
  hoverPreview: ['Show the full picture on hover', 'Beside its thumbnail.'],
  loadFromAnyHost: [
    'Load files from any host without asking',
    'A poster can then learn your IP address by linking to a server of their own.',
  ],
};

function Preference({ name, settings }: { name: Switched; settings: Preferences }): ReactNode {
  const [label, hint] = WORDING[name];
  return (
    <Switch
      label={label}
      hint={hint}
      checked={settings[name]}
      onChange={(on) => changeSettings('settings.setPreferences', { [name]: on })}
    />
  );
}

const WHEN_CLOSED: [Preferences['whenClosed'], string][] = [
  ['ask', 'Ask, if I watch a thread'],
  ['stay', 'Keep watching in the tray'],
  ['quit', 'Quit'],
];

function WhenClosed({ settings }: { settings: Preferences }): ReactNode {
  const labelId = useId();
  return (
    <div className="field">
      <span id={labelId}>When I close the window</span>
      <div className="choices" role="radiogroup" aria-labelledby={labelId}>
        {WHEN_CLOSED.map(([whenClosed, label]) => (
          <label key={whenClosed} className="choice">
            <input
              type="radio"
              name="when-closed"
              checked={settings.whenClosed === whenClosed}
              onChange={() => changeSettings('settings.setPreferences', { whenClosed })}
            />
            {label}
          </label>
        ))}
      </div>
      <p className="hint">While you host or seed a board, Fiveleaf stays in the tray in any case.</p>
    </div>
  );
}

export function ReadingCard({ settings }: { settings: Preferences }): ReactNode {
  const [permission, setPermission] = useState(globalThis.Notification?.permission);
  return (
    <section className="card">
      <h2>Reading and posting</h2>
      <Preference name="watchOwnThreads" settings={settings} />
      <Preference name="notifyOfReplies" settings={settings} />
      {!desktop && settings.notifyOfReplies && permission === 'default' && (
        <button
          type="button"
          className="button"
          onClick={() => void Notification.requestPermission().then(setPermission)}
        >
          Let this browser show notifications
        </button>
      )}
      {desktop && <Preference name="spellCheck" settings={settings} />}
      {desktop && <WhenClosed settings={settings} />}
    </section>
  );
}

export function MediaCard({ settings }: { settings: Preferences }): ReactNode {
  const { mediaHosts, loadFromAnyHost } = settings;
  const add = (typed: string): Promise<unknown> => {
    const host = (parseWebUrl(typed) ?? parseWebUrl(`https://${typed}`))?.hostname ?? typed;
    return call('settings.setPreferences', { mediaHosts: [...new Set([...mediaHosts, host.replace(/^\*\./, '')])] });
  };
  const remove = (host: string): void =>
    changeSettings('settings.setPreferences', { mediaHosts: mediaHosts.filter((other) => other !== host) });
  return (
    <section className="card">
      <h2>Media</h2>
      <Preference name="workMode" settings={settings} />
      <Preference name="hoverPreview" settings={settings} />
      <Preference name="loadFromAnyHost" settings={settings} />
      {!loadFromAnyHost && (
        <>
          <p>
            Files from peers and from these hosts load by themselves. Saving a thread fetches its files from any host.
          </p>
          <ul className="chips" aria-label="Hosts that load without asking">
            {mediaHosts.map((host) => (
              <li key={host}>
                {host}
                <IconButton icon="close" label={`Ask before loading from ${host}`} onClick={() => remove(host)} />
              </li>
            ))}
          </ul>
          <LineForm label="Another host" button="Add host" placeholder="example.org" onSubmit={add} />
        </>
      )}
    </section>
  );
}
