import { useState, type ReactNode } from 'react';
import { NETWORK_DEFAULTS, WEB_HOSTS, type NetworkSettings, type WebHost } from '#shared/model/network';
import { NODE_SHOWS, WEB_HOST_FACTS, WEB_HOST_SEES } from '#shared/posting/file-hosts';
import { call } from '../connection/core';
import { ConfirmDialog } from '../controls/confirm-dialog';
import { useNode } from '../node/node-state';

/** The host's name, with its address if that was changed, so that nobody agrees to one host and uploads to another. */
export function nameOfHost(host: WebHost, settings: NetworkSettings): string {
  const { name } = WEB_HOST_FACTS[host];
  const address = settings[host];
  return address === '' || address === NETWORK_DEFAULTS[host] ? name : `${name} (at ${new URL(address).host})`;
}

interface FileHostDialogProps {
  settings: NetworkSettings;
  /** Present if a post is waiting to be sent once a file host is chosen. */
  onChosen?: () => void;
  onClose: () => void;
}

/** The only dialog that asks for consent to uploads. The choice also applies to the command line. */
export function FileHostDialog({ settings, onChosen, onClose }: FileHostDialogProps): ReactNode {
  const [host, setHost] = useState(settings.fileHost === 'ask' ? 'catbox' : settings.fileHost);
  const other = host === 'node' ? undefined : WEB_HOSTS.find((each) => each !== host);
  const [fallback, setFallback] = useState(settings.fallbackFileHost);
  const fallbackFileHost = fallback === other ? fallback : 'none';
  const verb = host === 'node' ? 'Share' : 'Agree';

  async function save(): Promise<void> {
    useNode.setState({ settings: await call('settings.setNetwork', { fileHost: host, fallbackFileHost }) });
    onChosen?.();
  }

  const choice = (value: typeof host, label: string, hint: string, disabled = false): ReactNode => (
    <label key={value} className="explained-choice">
      <input
        type="radio"
        name="file-host"
        checked={host === value}
        disabled={disabled}
        onChange={() => setHost(value)}
      />
      <strong>{label}</strong> <span className="hint">{hint}</span>
    </label>
  );

  return (
    <ConfirmDialog
      title="Where should your files go?"
      confirm={onChosen ? `${verb} and post` : host === 'node' ? 'Save' : verb}
      action={save}
      onClose={onClose}
    >
      <p>A post carries only a link to its file, and other 5chan clients can load that only from a web host.</p>
      <fieldset className="stack" aria-label="File host">
        {WEB_HOSTS.map((each) => choice(each, nameOfHost(each, settings), WEB_HOST_FACTS[each].keeps))}
        {choice(
          'node',
          'This node',
          settings.gatewayOnly ? 'In gateway-only mode nobody can fetch a file from it.' : NODE_SHOWS,
          settings.gatewayOnly,
        )}
      </fieldset>
      {host !== 'node' && other && (
        <>
          <label className="choice">
            <input
              type="checkbox"
              checked={fallbackFileHost === other}
              onChange={({ target }) => setFallback(target.checked ? other : 'none')}
            />
            If {WEB_HOST_FACTS[host].name} fails, upload to {nameOfHost(other, settings)}
          </label>
          <p>{WEB_HOST_SEES} Location and camera data are removed first.</p>
        </>
      )}
      <p className="hint">This holds for all your posts, from commands too, until you change it in Settings.</p>
    </ConfirmDialog>
  );
}
