import { FiveleafError } from '../model/errors';
import type { NetworkSettings, WebHost } from '../model/network';

export const WEB_HOST_FACTS: Record<WebHost, { name: string; keeps: string }> = {
  catbox: { name: 'Catbox', keeps: 'Keeps files with no time limit.' },
  // x0.at's retention formula gives 71 days for the largest file that can be attached.
  x0: { name: 'x0.at', keeps: 'Deletes a file after 70 to 100 days, the largest first.' },
};

export const WEB_HOST_SEES =
  'The host sees the file, its name, your IP address (or your proxy’s) and those of its viewers. Anyone with the link can see the file, and you cannot take it back.';
export const NODE_SHOWS =
  'Visible to Fiveleaf users only. Peers fetch it from you, so they can link your IP address to the post.';

const UNCHOSEN = `Choose where attached files go. Other 5chan clients can load them only from a web host. ${WEB_HOST_SEES} To agree, use Attached files in Settings, or run “fiveleaf settings fileHost catbox” (or x0). With “node” instead, only Fiveleaf users see your files.`;

type Choice = Pick<NetworkSettings, 'network' | 'fileHost' | 'fallbackFileHost'>;

/**
 * The file host to try first. In local mode only other Fiveleafs can see the file, so this node hosts it without asking
 * the user.
 */
export function firstFileHost({ network, fileHost }: Choice): NetworkSettings['fileHost'] {
  return fileHost === 'ask' && network === 'local' ? 'node' : fileHost;
}

/**
 * The web hosts that the user has agreed to, in the order to try. None means this node. Throws if a file can go
 * nowhere.
 */
export function agreedWebHosts(settings: Choice & Pick<NetworkSettings, 'gatewayOnly'>): WebHost[] {
  const { fallbackFileHost, gatewayOnly } = settings;
  const first = firstFileHost(settings);
  if (first === 'ask') throw new FiveleafError('refused', UNCHOSEN);
  if (first !== 'node')
    return fallbackFileHost === 'none' || fallbackFileHost === first ? [first] : [first, fallbackFileHost];
  if (!gatewayOnly) return [];
  throw new FiveleafError(
    'refused',
    'In gateway-only mode nobody can fetch a file from this node. Choose a web host under Attached files in Settings, or with “fiveleaf settings fileHost”.',
  );
}
