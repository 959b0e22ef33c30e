import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { apiSettingsSchema } from '#shared/model/chan-api';
import { LIMITS } from '#shared/model/limits';
import { listeningSettingsSchema } from '#shared/model/listening';
import { networkSettingsSchema, WEB_HOSTS } from '#shared/model/network';
import { savingSettingsSchema, type Settings } from '#shared/model/node';
import { preferencesSchema } from '#shared/model/preferences';
import { checkPeerAddress } from '#common/fivechan/peer-address';
import { checkGatewayHost } from '../settings/gateway-host';
import type { SettingsStore } from '../../store/settings';
import type { SkippedItems } from './skipped';

const settingsSchema = z.object({
  ...networkSettingsSchema.shape,
  ...preferencesSchema.shape,
  ...savingSettingsSchema.shape,
  ...apiSettingsSchema.shape,
  peers: z.array(z.string().max(1_000)).max(LIMITS.namedPeers),
  linkGateway: z.string().max(300),
});
const SCHEMAS: { [Name in keyof Settings]: z.ZodType<Settings[Name]> } = settingsSchema.shape;

/** A backup may be a stranger's, and these settings could go online, run a program or hand over boards' keys. */
const NEVER_RESTORED = new Set<keyof Settings>(['network', 'engine', 'kuboPath', 'kuboRpcUrl', 'pkcRpcUrl']);

function isWebHost(value: unknown): boolean {
  return WEB_HOSTS.some((host) => host === value);
}

/** Whether a setting picks a web host for uploads, or gives a host's address. Only the user may decide either. */
function decidesUploads(name: keyof Settings, value: unknown): boolean {
  return isWebHost(name === 'fileHost' || name === 'fallbackFileHost' ? value : name);
}

const MOST_LISTED = { peers: LIMITS.namedPeers, mediaHosts: LIMITS.mediaHosts };

/** Returns the names of the settings that it changed. */
export function mergeSettings(
  store: SettingsStore,
  given: Record<string, unknown>,
  skipped: SkippedItems,
): (keyof Settings)[] {
  // Read the settings before the first write, or the store would cache values that may yet be rolled back.
  const [ours, changedHere] = [store.get(), store.changed()];
  const changed: (keyof Settings)[] = [];

  function read<Name extends keyof Settings>(name: Name): Settings[Name] | undefined {
    const { data } = SCHEMAS[name].safeParse(given[name]);
    if (data === undefined) skipped.note('setting', `The value of ${name} is not valid.`);
    return data;
  }

  function set<Name extends keyof Settings>(name: Name, value: Settings[Name] | undefined): void {
    if (value === undefined || isDeepStrictEqual(value, ours[name])) return;
    store.set(name, value);
    changed.push(name);
  }

  function unite(name: keyof typeof MOST_LISTED, kind: string, theirs: string[]): void {
    const all = [...new Set([...ours[name], ...theirs])];
    const most = Math.max(MOST_LISTED[name], ours[name].length);
    all.slice(most).forEach(() => skipped.note(kind, `At most ${MOST_LISTED[name]} can be listed.`));
    set(name, all.slice(0, most));
  }

  const checkedPeer = (peer: string): string | never[] => skipped.attempt('peer', () => checkPeerAddress(peer)) ?? [];
  const withheld: string[] = [];
  const ofApi: string[] = [];
  const ofUploads: string[] = [];
  const ofListening: string[] = [];
  for (const name of settingsSchema.keyof().options) {
    if (given[name] === undefined || isDeepStrictEqual(given[name], ours[name])) continue;
    // The API has no password, so a backup must not switch it on or change its address.
    if (name in apiSettingsSchema.shape) ofApi.push(name);
    // These belong to one computer, and could open a port or announce a stranger's address as this node's.
    else if (name in listeningSettingsSchema.shape) ofListening.push(name);
    // `gatewayOnly` forces the embedded engine, so restoring it could change the engine.
    else if (NEVER_RESTORED.has(name) || (name === 'gatewayOnly' && ours.engine !== 'embedded')) withheld.push(name);
    else if (name === 'peers') unite(name, 'peer', (read(name) ?? []).flatMap(checkedPeer));
    else if (name === 'mediaHosts') unite(name, 'media host', read(name) ?? []);
    // A backup may add a proxy, but never removes or replaces one.
    else if (name === 'proxy') set(name, ours.proxy || read(name));
    else if (name in changedHere) continue;
    else if (decidesUploads(name, given[name])) ofUploads.push(name);
    else if (name === 'linkGateway') {
      const host = read(name);
      if (host !== undefined) skipped.attempt('setting', () => set(name, checkGatewayHost(host)));
    } else set(name, read(name));
  }
  if (withheld.length > 0)
    skipped.say(
      `A backup never chooses the network or the engine, so these stay as they are: ${withheld.join(', ')}. Set them on the Network page.`,
    );
  if (ofListening.length > 0)
    skipped.say(
      `A backup never decides how others connect, so these stay as they are: ${ofListening.join(', ')}. Set them on the Network page.`,
    );
  if (ofApi.length > 0)
    skipped.say(
      `A backup never sets up the API, so these stay as they are: ${ofApi.join(', ')}. Set them in Settings.`,
    );
  if (ofUploads.length > 0)
    skipped.say(
      `A backup never decides where your files are uploaded, so these stay as they are: ${ofUploads.join(', ')}. Choose under Attached files in Settings.`,
    );
  return changed;
}
