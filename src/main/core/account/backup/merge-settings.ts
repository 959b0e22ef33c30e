import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { apiSettingsSchema } from '#shared/model/chan-api';
import { LIMITS } from '#shared/model/limits';
import { networkSettingsSchema, WEB_HOSTS } from '#shared/model/network';
import { savingSettingsSchema, type Settings } from '#shared/model/node';
import { preferencesSchema } from '#shared/model/preferences';
import { checkGatewayHost, checkPeerAddress } from '#common/fivechan/peer-address';
import type { SettingsStore } from '../../store/settings';
import type { Skipped } from './skipped';

const settingsSchema = z.object({
  ...networkSettingsSchema.shape,
  ...preferencesSchema.shape,
  ...savingSettingsSchema.shape,
  ...apiSettingsSchema.shape,
  peers: z.array(z.string().max(1_000)).max(LIMITS.namedPeers),
  linkGateway: z.string().max(300),
});
const SCHEMAS: { [Name in keyof Settings]: z.ZodType<Settings[Name]> } = settingsSchema.shape;

/** A backup may be a stranger's. These would put the user online, run a program, or hand boards' keys to another node. */
const NEVER_RESTORED = new Set<keyof Settings>(['network', 'engine', 'kuboPath', 'kuboRpcUrl', 'pkcRpcUrl']);

function isWebHost(value: unknown): boolean {
  return WEB_HOSTS.some((host) => host === value);
}

/** Only the user can agree to uploads, and a host's address decides who really gets them. */
function decidesUploads(name: keyof Settings, value: unknown): boolean {
  return isWebHost(name === 'fileHost' || name === 'fallbackFileHost' ? value : name);
}

const MOST_LISTED = { peers: LIMITS.namedPeers, mediaHosts: LIMITS.mediaHosts };

/** Returns the names of the settings that it changed. */
export function mergeSettings(
  store: SettingsStore,
  given: Record<string, unknown>,
  skipped: Skipped,
): (keyof Settings)[] {
  // Read only before the first write, or the store would remember values that may yet be rolled back.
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
  for (const name of settingsSchema.keyof().options) {
    if (given[name] === undefined || isDeepStrictEqual(given[name], ours[name])) continue;
    // The API has no password, so nobody but the user may open it, or move it.
    if (name in apiSettingsSchema.shape) ofApi.push(name);
    // Reading through gateways only also means the embedded engine.
    else if (NEVER_RESTORED.has(name) || (name === 'gatewayOnly' && ours.engine !== 'embedded')) withheld.push(name);
    else if (name === 'peers') unite(name, 'peer', (read(name) ?? []).flatMap(checkedPeer));
    else if (name === 'mediaHosts') unite(name, 'media host', read(name) ?? []);
    // Someone who used a proxy must not find themselves without one.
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
