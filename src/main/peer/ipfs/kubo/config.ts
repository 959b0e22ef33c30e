import { privateKeyToProtobuf } from '@libp2p/crypto/keys';
import type { PrivateKey } from '@libp2p/interface';
import { peerIdFromPrivateKey } from '@libp2p/peer-id';
import type { Network } from '#shared/model/network';

export interface KuboPlan {
  network: Network;
  /** The same node key as the embedded engine's, so that the peer address survives a change of engine. */
  privateKey: PrivateKey;
  port: number;
  /** A loopback port for plain WebSockets, to which Fiveleaf passes the secure ones that it accepts. */
  webSocketPort?: number;
  token: string;
  trackers: readonly string[];
  /** Named peers, any of which may offer to relay. */
  peers: readonly string[];
}

type Sections = Record<string, unknown>;

function routingOf(trackers: readonly string[]): Sections {
  if (trackers.length === 0) return { Type: 'none', DelegatedRouters: [] };
  const routers = trackers.map(
    (Endpoint, index) => [`Tracker${index}`, { Type: 'http', Parameters: { Endpoint } }] as const,
  );
  const together = routers.map(([RouterName]) => ({ RouterName, IgnoreErrors: true, Timeout: '10s' }));
  const [tracked, unrouted] = [{ RouterName: 'Trackers' }, { RouterName: 'Nowhere' }];
  return {
    Type: 'custom',
    DelegatedRouters: [],
    Routers: {
      ...Object.fromEntries(routers),
      Trackers: { Type: 'parallel', Parameters: { Routers: together } },
      // An empty parallel router would crash Kubo.
      Nowhere: { Type: 'sequential', Parameters: { Routers: [] } },
    },
    Methods: {
      'find-providers': tracked,
      // Fiveleaf announces for Kubo. A tracker keeps a peer's last addresses only, and Kubo does not know them all.
      provide: unrouted,
      'find-peers': unrouted,
      'get-ipns': unrouted,
      'put-ipns': unrouted,
    },
  };
}

/** The sections of Kubo's config that Fiveleaf decides. Left alone, several of them would contact public hosts. */
export function kuboConfig(plan: KuboPlan): Sections {
  const { network, privateKey, port, webSocketPort, token, trackers, peers } = plan;
  const isPublic = network === 'public';
  const wide = [`/ip4/0.0.0.0/tcp/${port}`, `/ip4/0.0.0.0/udp/${port}/quic-v1`, `/ip6/::/tcp/${port}`];
  const swarm = isPublic ? wide : [`/ip4/127.0.0.1/tcp/${port}`];
  if (webSocketPort) swarm.push(`/ip4/127.0.0.1/tcp/${webSocketPort}/ws`);
  return {
    Identity: {
      PeerID: peerIdFromPrivateKey(privateKey).toString(),
      PrivKey: Buffer.from(privateKeyToProtobuf(privateKey)).toString('base64'),
    },
    Addresses: { API: '/ip4/127.0.0.1/tcp/0', Gateway: [], Swarm: swarm },
    API: { Authorizations: { fiveleaf: { AuthSecret: `bearer:${token}`, AllowedPaths: ['/api/v0'] } } },
    Bootstrap: [],
    AutoConf: { Enabled: false },
    AutoNAT: isPublic ? {} : { ServiceMode: 'disabled' },
    // Fiveleaf gets the certificate itself, and only once the owner has agreed.
    AutoTLS: { Enabled: false },
    DNS: { Resolvers: {} },
    Discovery: { MDNS: { Enabled: false } },
    HTTPRetrieval: { Enabled: false },
    Ipns: { UsePubsub: true, DelegatedPublishers: [] },
    Plugins: { Plugins: { telemetry: { Config: { Mode: 'off' } } } },
    Provide: { Enabled: false },
    Pubsub: { Enabled: true },
    Routing: routingOf(trackers),
    Swarm: {
      DisableNatPortMap: !isPublic,
      EnableHolePunching: isPublic,
      RelayClient: { Enabled: isPublic, StaticRelays: isPublic ? peers : [] },
      RelayService: { Enabled: false },
    },
    Version: { SwarmCheckEnabled: false },
  };
}
