import { useState, type ReactNode } from 'react';
import type { NetworkSettings } from '#shared/model/network';
import { firstFileHost, NODE_SHOWS } from '#shared/posting/file-hosts';
import { useNode } from '../node/node-state';
import { FileHostDialog, nameOfHost } from './file-host-dialog';

/** Whether the user has yet to say where files go. */
export function mustChooseFileHost(): boolean {
  const { settings, status } = useNode.getState();
  return Boolean(settings && status && firstFileHost({ ...settings, network: status.network }) === 'ask');
}

function describeChoice(settings: NetworkSettings): string {
  const first = firstFileHost(settings);
  const { fallbackFileHost: second } = settings;
  if (first === 'ask') return 'Files go to a web host, once you have agreed to that.';
  if (first === 'node') return `A file is shared from this node. ${NODE_SHOWS}`;
  const fallback = second === 'none' || second === first ? '' : `, or to ${nameOfHost(second, settings)} if that fails`;
  return `A file is uploaded to ${nameOfHost(first, settings)}${fallback}. You cannot take it back.`;
}

/** Says where attached files go, with a button that opens the file host dialog. */
export function FileHostField({ className }: { className?: string }): ReactNode {
  const settings = useNode((state) => state.settings);
  const network = useNode(({ status }) => status?.network);
  const [choosing, setChoosing] = useState(false);
  if (!settings || !network) return null;
  return (
    <>
      <p className={className}>
        {describeChoice({ ...settings, network })}{' '}
        <button
          type="button"
          className="text-button"
          aria-label="Change where files go"
          onClick={() => setChoosing(true)}
        >
          Change
        </button>
      </p>
      {choosing && <FileHostDialog settings={settings} onClose={() => setChoosing(false)} />}
    </>
  );
}
