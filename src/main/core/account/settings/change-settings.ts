import { isDeepStrictEqual } from 'node:util';
import type { ApiEvent } from '#shared/api/events';
import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { isLoopbackHost, listeningSettingsSchema } from '#shared/model/listening';
import { networkSettingsSchema, type NetworkSettings } from '#shared/model/network';
import type { Settings, NodeStatus } from '#shared/model/node';
import type { Emitter } from '#common/async/emitter';
import { checkPeerAddress } from '#common/fivechan/peer-address';
import { isPublicHost } from '#common/http/public-address';
import type { PeerSupervisor } from '../../processes/peer-supervisor';
import type { Directory } from '../../sites/directory/directory';
import type { Store } from '../../store/store';

export interface SettingsParts {
  store: Store;
  events: Emitter<ApiEvent>;
  peer: PeerSupervisor;
  directory: Directory;
  /** The stored network settings, after the environment's override and local mode's limits. */
  networkSettings(): NetworkSettings;
  status(): NodeStatus;
}

export function changeSetting<Name extends keyof Settings>(
  { store, events }: SettingsParts,
  name: Name,
  value: Settings[Name],
): Settings {
  store.settings.set(name, value);
  const settings = store.settings.get();
  events.emit({ type: 'settings', settings });
  return settings;
}

function setPeers(parts: SettingsParts, peers: string[]): Settings {
  const settings = changeSetting(parts, 'peers', peers);
  parts.peer.tell('setPeers', { peers });
  parts.events.emit({ type: 'node', status: parts.status() });
  return settings;
}

export function addPeer(parts: SettingsParts, input: string): Settings {
  const peers = new Set(parts.store.settings.get().peers).add(checkPeerAddress(input));
  if (peers.size > LIMITS.namedPeers) {
    throw new FiveleafError(
      'too-large',
      `Fiveleaf remembers at most ${LIMITS.namedPeers} peers. Remove one on the Network page.`,
    );
  }
  const settings = setPeers(parts, [...peers]);
  parts.peer.wake();
  return settings;
}

export function removePeer(parts: SettingsParts, address: string): Settings {
  return setPeers(
    parts,
    parts.store.settings.get().peers.filter((peer) => peer !== address),
  );
}

/** The settings that the peer reads only when it starts, so that changing one restarts it. */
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
  'seedMegabytes',
  ...listeningSettingsSchema.keyof().options,
] as const;

function checkPublicHost(host: string, network: NetworkSettings['network']): void {
  if (host === '' || isPublicHost(host) || (network === 'local' && isLoopbackHost(host))) return;
  throw new FiveleafError(
    'bad-input',
    `Others cannot connect to ${host}. Give the name or the IP address that the internet sees: behind a router, the router’s.`,
  );
}

export function changeNetwork(parts: SettingsParts, changes: Partial<NetworkSettings>): Settings {
  const before = parts.networkSettings();
  checkPublicHost(changes.publicHost ?? '', changes.network ?? before.network);
  for (const name of networkSettingsSchema.keyof().options) {
    const value = changes[name];
    if (value !== undefined) changeSetting(parts, name, value);
  }
  applyNetwork(parts, before);
  return parts.store.settings.get();
}

/** Brings the directory and the peer in line with the stored settings. `before` is what was in force. */
export function applyNetwork(parts: SettingsParts, before: NetworkSettings): void {
  const { peer, directory, events } = parts;
  const after = parts.networkSettings();
  directory.lists.forgetFailures();
  if (after.directory !== before.directory) directory.lists.expire();
  if (READ_AT_START.some((name) => !isDeepStrictEqual(before[name], after[name])))
    peer.restart('The network settings have changed.');
  events.emit({ type: 'node', status: parts.status() });
}
