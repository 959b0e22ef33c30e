import { randomBytes } from 'node:crypto';
import sharp from 'sharp';
import type { NetworkSettings } from '../../src/shared/model/network';
import type { FiveleafNode } from './node';
import { throughGateway } from './through-gateway';
import type { Today } from './today';

/**
 * Starts a node that knows only the stand-in's services. With `network: 'public'` it behaves as on the real network,
 * yet has nowhere else to go: gateway-only mode meets no peer, and every other service is emptied before the mode is
 * set.
 */
export async function serveOn(today: Today, node: FiveleafNode, settings: Partial<NetworkSettings> = {}) {
  Object.assign(node.variables, { NODE_EXTRA_CA_CERTS: today.files.caFile, FIVELEAF_NETWORK: '' });
  const { network, ...rest } = settings;
  await throughGateway(node, today, {
    trackers: [],
    nameResolvers: [],
    directory: '',
    catbox: today.files.uploadUrl,
    x0: '',
    ...rest,
  });
  return node.set({ network });
}

/** A PNG of 12 MB, which is more than the system's buffers take while a host stalls. */
export function noise(): Promise<Buffer> {
  const raw = { width: 2000, height: 2000, channels: 3 } as const;
  return sharp(randomBytes(12_000_000), { raw }).png({ compressionLevel: 0 }).toBuffer();
}
