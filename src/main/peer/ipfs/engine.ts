import type { ListeningSettings } from '#shared/model/listening';
import type { EndpointKind, Network, NetworkSettings } from '#shared/model/network';
import type { NetworkState } from '#shared/model/node';
import type { Progress } from '#shared/model/progress';
import type { Moved } from '#common/async/headway';
import type { ReachEvidence } from '#common/reach-evidence';

export type { NetworkState, PeerLink } from '#shared/model/node';

/** How long a host may delay its answer to a name lookup while it publishes. A lookup times out after 10 s. */
export const CATCH_UP_MS = 4_000;

export interface TransferOptions {
  /** Past this many bytes the transfer stops with a `too-large` error. */
  maxBytes: number;
  signal: AbortSignal;
  /** Told of the bytes that bring the transfer nearer its end, also within a block. */
  moved?: Moved;
  /** Within a block, the bytes are an estimate. */
  onProgress?(progress: Progress): void;
}

/** What an IPNS name points to: a file or, on a delegated board, another name. */
export type NameValue = { cid: string } | { name: string };

export type EndpointSettings = Pick<NetworkSettings, 'network' | 'proxy' | EndpointKind>;

/** A board that this node hosts or seeds. */
export interface Carried {
  /** The board's pubsub topics, its IPNS topic first. */
  topics: string[];
  isHosted: boolean;
}

export interface EngineOptions {
  /** The folder of the node's identity and held files, whichever engine runs. */
  folder: string;
  network: Network;
  peers: readonly string[];
  endpoints?: EndpointSettings;
  listening?: ListeningSettings;
  /** Called with each new state, but never before the engine has been returned or once it is stopping. */
  onNetworkChange(state: NetworkState): void;
  onEvidence?(evidence: ReachEvidence): void;
  log(message: string): void;
}

/** An IPFS node: Kubo's RPC for pkc-js, and the few things that Fiveleaf needs beside it. */
export interface IpfsEngine {
  /** The `/api/v0` URL, and the value of the `authorization` header that it demands. */
  readonly rpc: { url: string; authorization: string };

  network(): NetworkState;
  /** Replaces the peers that the node keeps dialling for as long as it runs. */
  setPeers(addresses: readonly string[]): void;
  /** Until the signal aborts, announces the board on the trackers, dials its peers there, and reports the evidence. */
  carry(address: string, board: Carried, until: AbortSignal): void;

  /** Resolves once a message published on the topic would reach at least one other node. */
  whenTopicHasPeer(topic: string, signal: AbortSignal): Promise<void>;
  /**
   * Waits until another node has answered for the IPNS name, and returns the value of the newest valid record.
   * A record that is only held on disk is no answer. Fails with `bad-signature` if every answer was forged.
   * A gateway answers with the board's whole record, and `moved` is told of its bytes.
   */
  askPeersForName(name: string, signal: AbortSignal, moved?: Moved): Promise<NameValue>;
  /** Follows the IPNS name until it points to another CID than `from`, and returns that CID. */
  whenNameMoves(name: string, from: string, signal: AbortSignal): Promise<string>;
  /** The signed IPNS record that this node holds for the name. */
  readNameRecord(name: string, signal: AbortSignal): Promise<Uint8Array | undefined>;
  /**
   * Gives peers the record that this node holds for another's IPNS name, and saves it for the same call after a restart.
   * Returns its value, unless there is no valid record. Call it every few minutes, and when the name has moved.
   */
  serveName(name: string, signal: AbortSignal): Promise<NameValue | undefined>;
  /** How many connected peers follow the IPNS name. */
  countFollowers(name: string): Promise<number>;
  /** Runs `catchUp`, which may publish a newer record, before a peer's lookup of the name is answered. Kubo cannot. */
  beforeAnsweringFor(name: string, catchUp: () => Promise<void>): void;

  /** Adds a folder holding this one file, keeps it for `holder`, and returns the folder's CIDv1. */
  shareFile(holder: string, name: string, bytes: Uint8Array): Promise<string>;
  /** Resolves once other nodes have been sent every block under the CID since it was shared. */
  whenFetchedByPeer(cid: string, signal: AbortSignal): Promise<void>;
  /** Reads `<cid>` or `<cid>/<path>`, from disk or from peers. */
  readFile(path: string, options: TransferOptions): Promise<Uint8Array>;
  /** What each gateway sends for `<cid>/<path>`. No hash is checked, so the caller must check a signature. */
  askGateways(path: string, options: TransferOptions): Promise<Uint8Array>[];
  /** Fetches everything under the CID, and keeps it for `holder`, apart from the RPC's pins. Gives its size. */
  keep(holder: string, cid: string, options: TransferOptions): Promise<number>;
  /** Ends a hold. The blocks go at a later garbage collection, unless something else needs them. */
  release(holder: string): Promise<void>;
  /** Frees the disk at once of the blocks under these CIDs that nothing holds or pins. */
  erase(cids: readonly string[]): Promise<void>;
  /** The holds whose holder starts with `prefix`, with the bytes that each one keeps. */
  holds(prefix: string): { holder: string; cid: string; bytes: number }[];

  stop(): Promise<void>;
}
