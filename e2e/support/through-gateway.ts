import type { Today } from '../today';
import type { FiveleafNode } from './node';

/** A running node that reaches the stand-in as most readers reach the network: by its gateway and its provider. */
export async function throughGateway(node: FiveleafNode, { gateway, provider }: Today, settings: object = {}) {
  await node.serve();
  return node.set({ gatewayOnly: true, gateways: [gateway.url], pubsubProviders: [provider.url], ...settings });
}
