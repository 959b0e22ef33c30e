import { z } from 'zod';
import { isLoopbackHost, LISTENING_DEFAULTS, listeningSettingsSchema } from './listening';

// How this node reaches others. `docs/reference/network.md` explains each setting.

export const networkSchema = z.enum(['local', 'public']);
export type Network = z.infer<typeof networkSchema>;

export const ENGINES = ['embedded', 'kubo', 'kubo-rpc', 'pkc-rpc'] as const;
export type Engine = (typeof ENGINES)[number];

/** The web sites that an attached file can be uploaded to. Each is also the name of the setting with its address. */
export const WEB_HOSTS = ['catbox', 'x0'] as const;
export type WebHost = (typeof WEB_HOSTS)[number];

const MOST_ENDPOINTS = 20;

/** A schema for a URL with one of these schemes, as people paste it, or the empty string. */
function url(schemes: RegExp, example: string): z.ZodType<string, string> {
  const isValid = (text: string): boolean => {
    try {
      return text === '' || (schemes.test(new URL(text).protocol) && new URL(text).hostname !== '');
    } catch {
      return false;
    }
  };
  return z
    .string()
    .trim()
    .max(1000)
    .refine(isValid, `That is not an address such as ${example}.`)
    .transform((text) => text.replace(/\/+$/, ''));
}

const webUrl = url(/^https?:$/, 'https://example.org').refine(
  (text) => !/^[^/]*\/\/[^/]*@/.test(text),
  'A service’s address cannot hold a name or a password.',
);
const webUrls = z
  .array(webUrl)
  .max(MOST_ENDPOINTS, `A list has at most ${MOST_ENDPOINTS} addresses.`)
  .transform((urls) => [...new Set(urls.filter(Boolean))]);

export const networkSettingsSchema = z.object({
  network: networkSchema,
  engine: z.enum(ENGINES),
  /** Empty for the `ipfs` on PATH. */
  kuboPath: z.string().trim().max(4096),
  kuboRpcUrl: url(/^https?:$/, 'http://127.0.0.1:5001'),
  pkcRpcUrl: url(/^wss?:$/, 'ws://127.0.0.1:9138'),
  gatewayOnly: z.boolean(),
  proxy: url(/^(?:socks5h?|https?):$/, 'socks5://127.0.0.1:9050'),
  trackers: webUrls,
  gateways: webUrls,
  pubsubProviders: webUrls,
  nameResolvers: webUrls,
  directory: webUrl,
  catbox: webUrl,
  x0: webUrl,
  /** Where an attached file goes. Naming a web host is the user's consent to uploading there. */
  fileHost: z.enum(['ask', 'node', ...WEB_HOSTS]),
  /** Where a file goes when the upload to `fileHost` fails. */
  fallbackFileHost: z.enum(['none', ...WEB_HOSTS]),
  showAdult: z.boolean(),
  ...listeningSettingsSchema.shape,
  /** The most that is kept of each board that this node seeds. */
  seedMegabytes: z
    .int('Give a whole number of megabytes.')
    .min(1, 'A seeded board needs at least 1 MB.')
    .max(1_000_000),
});

export type NetworkSettings = z.infer<typeof networkSettingsSchema>;

const https = (...hosts: string[]): string[] => hosts.map((host) => `https://${host}`);

/** The services that the official client uses, and a second file host. None is contacted in local mode. */
export const NETWORK_DEFAULTS: NetworkSettings = {
  network: 'local',
  engine: 'embedded',
  kuboPath: '',
  kuboRpcUrl: '',
  pkcRpcUrl: '',
  gatewayOnly: false,
  proxy: '',
  trackers: https(
    'peers.pleb.bot',
    'routing.lol',
    'peers.forumindex.com',
    'peers.plebpubsub.xyz',
    'routerofbitsocial.xyz',
    'bsotracker.online',
  ),
  gateways: https('ipfsgateway.xyz', 'gateway.plebpubsub.xyz', 'gateway.forumindex.com'),
  pubsubProviders: https('pubsubprovider.xyz/api/v0', 'plebpubsub.xyz/api/v0', 'rannithepleb.com/api/v0'),
  nameResolvers: https(
    'eth.drpc.org',
    'ethereum.publicnode.com',
    'ethereum-rpc.publicnode.com',
    'rpc.mevblocker.io',
    '1rpc.io/eth',
    'eth-pokt.nodies.app',
  ),
  directory: 'https://raw.githubusercontent.com/bitsocialnet/lists/master/5chan-directories',
  catbox: 'https://catbox.moe/user/api.php',
  x0: 'https://x0.at',
  fileHost: 'ask',
  fallbackFileHost: 'none',
  showAdult: false,
  ...LISTENING_DEFAULTS,
  seedMegabytes: 500,
};

export function isLoopbackUrl(text: string): boolean {
  return /^(?:localhost|127(?:\.\d+){3}|\[::1\])$/.test(new URL(text).hostname);
}

/** The settings that are in force on `network`. Local mode keeps only the services on this computer. */
export function settingsOn(network: Network, settings: NetworkSettings): NetworkSettings {
  const isUsable = (text: string): boolean => text !== '' && (network === 'public' || isLoopbackUrl(text));
  const usable = (text: string): string => (isUsable(text) ? text : '');
  const { gatewayOnly } = settings;
  return {
    ...settings,
    network,
    engine: gatewayOnly ? 'embedded' : settings.engine,
    kuboRpcUrl: usable(settings.kuboRpcUrl),
    pkcRpcUrl: usable(settings.pkcRpcUrl),
    trackers: gatewayOnly ? [] : settings.trackers.filter(isUsable),
    gateways: settings.gateways.filter(isUsable),
    pubsubProviders: settings.pubsubProviders.filter(isUsable),
    nameResolvers: settings.nameResolvers.filter(isUsable),
    directory: usable(settings.directory),
    catbox: usable(settings.catbox),
    x0: usable(settings.x0),
    publicHost: network === 'public' || isLoopbackHost(settings.publicHost) ? settings.publicHost : '',
    autoTls: network === 'public' && settings.autoTls,
  };
}

export type EndpointKind = 'trackers' | 'gateways' | 'pubsubProviders';
/** A network step that the node may be waiting for. */
export type Step = EndpointKind | 'dialling' | 'directory' | 'nameResolvers';

export interface EndpointHealth {
  kind: EndpointKind;
  url: string;
  state: 'untried' | 'good' | 'failed';
  problem?: string;
}

/** The best kind of address that this node announces. Whether anyone gets through is in a board's `Reachability`. */
export type Exposure = 'direct' | 'relayed' | 'hidden';
