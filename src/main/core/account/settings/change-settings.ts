import { isDeepStrictEqual } from 'node:util';
import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { networkSettingsSchema, type NetworkSettings } from '#shared/model/network';
import type { Settings } from '#shared/model/node';
import type { Services } from '../../services';
import { checkPeerAddress } from '#common/fivechan/peer-address';

export function changeSetting<Name extends keyof Settings>(
  { store, events }: Services,
  name: Name,
  value: Settings[Name],
): Settings {
  store.settings.set(name, value);
  const settings = store.settings.get();
  events.emit({ type: 'settings', settings });
  return settings;
}

function setPeers(services: Services, peers: string[]): Settings {
  const settings = changeSetting(services, 'peers', peers);
  services.peer.tell('setPeers', { peers });
  services.events.emit({ type: 'node', status: services.status() });
  return settings;
}

export function addPeer(services: Services, input: string): Settings {
  const peers = new Set(services.store.settings.get().peers).add(checkPeerAddress(input));
  if (peers.size > LIMITS.namedPeers) {
    throw new FiveleafError(
      'too-large',
      `Fiveleaf remembers at most ${LIMITS.namedPeers} peers. Remove one on the Network page.`,
    );
  }
  const settings = setPeers(services, [...peers]);
  services.peer.wake();
  return settings;
}

export function removePeer(services: Services, address: string): Settings {
  return setPeers(
    services,
    services.store.settings.get().peers.filter((peer) => peer !== address),
  );
}

/** The settings that a running peer cannot take. */
const READ_AT_START = [
  'network',
  'engine',
  'kuboPath',
  'kuboRpcUrl',
  'pkcRpcUrl',
  'gatewayOnly',
  'proxy',
  'trackers',
  'gateways',
  'pubsubProviders',
] as const;

export function changeNetwork(services: Services, changes: Partial<NetworkSettings>): Settings {
  const before = services.networkSettings();
  for (const name of networkSettingsSchema.keyof().options) {
    const value = changes[name];
    if (value !== undefined) changeSetting(services, name, value);
  }
  applyNetwork(services, before);
  return services.store.settings.get();
}

/** Brings the directory and the peer in line with the stored settings. `before` is what was in force. */
export function applyNetwork(services: Services, before: NetworkSettings): void {
  const { peer, directory, events } = services;
  const after = services.networkSettings();
  directory.lists.forgetFailures();
  if (after.directory !== before.directory) directory.lists.expire();
  if (READ_AT_START.some((name) => !isDeepStrictEqual(before[name], after[name])))
    peer.restart('The network settings have changed.');
  events.emit({ type: 'node', status: services.status() });
}
