import { setTimeout as delay } from 'node:timers/promises';
import { type Bitswap, type BitswapComponents, type BitswapOptions, createBitswap } from '@helia/bitswap';
import { NotFoundError } from '@libp2p/interface';
import type { CID } from 'multiformats/cid';
import { identity } from 'multiformats/hashes/identity';
import { sha256 } from 'multiformats/hashes/sha2';
import { backoffMs } from '#shared/backoff';
import { FiveleafError, messageOf } from '#shared/model/errors';
import { hashOf } from '../../block-format';
import { Arrivals, type OnArrival } from '../../content/arrivals';
import type { BlockSource } from '../../content/transfer';
import type { IpfsStore } from '../../store';
import { BlockSender, SLOWEST_MESSAGE_MS } from './block-sender';
import { MOST_CONNECTIONS, type Libp2pNode } from './libp2p-node';
import type { Endpoints } from '../../services/endpoints';
import type { NameContext } from './followed-name';
import { Traffic } from './traffic';
import { WantPacer, type AnswerWants } from './want-pacer';

/** Below this size bitswap answers "do you have it?" with the block itself. */
const SMALL_BLOCK_BYTES = 1024;

const BITSWAP_OPTIONS: BitswapOptions = {
  // A path is walked one block after another, so any delay here is paid at each step.
  sendWantlistDebounce: 0,
  // A peer that asks again within this window would be ignored, and never ask a third time.
  doNotResendBlockWindow: 0,
  maxSizeReplaceHasWithBlock: SMALL_BLOCK_BYTES,
  // For a message with no block. All new wants wait while one peer takes its message, so this must stay short.
  messageSendTimeout: 60_000,
  // `Traffic` bounds the memory that unfinished messages take.
  messageReceiveTimeout: SLOWEST_MESSAGE_MS,
  // The send queue is shared, so with fewer places a few peers that do not read would hold up all the others.
  messageSendConcurrency: MOST_CONNECTIONS * 4,
};

const WANT_BACKOFF = { firstMs: 50, longestMs: 5_000 };

/** How long connected peers get to send a block before others are looked for, and the pause between such searches. */
const CONNECTED_FIRST_MS = 1_000;
const SEARCH_PAUSE_MS = 5_000;

/** How often the trackers are asked before the gateways' refusal of a block counts. */
const SEARCHES_BEFORE_REFUSAL = 2;

type BlockHelpers = Pick<NameContext, 'finder' | 'gateways'> & { endpoints: Endpoints };

interface Waiter {
  resolve(block: Uint8Array): void;
  reject(error: unknown): void;
}

/** All callers that wait for one block share a want, because bitswap cancels it for everyone when one gives up. */
interface Want {
  waiters: Set<Waiter>;
  ended: AbortController;
}

/** Helia's bitswap over the store: it serves blocks to connected peers, and asks them for those that are missing. */
export class BlockExchange implements BlockSource {
  readonly #node: Libp2pNode;
  readonly #store: IpfsStore;
  readonly #helpers: BlockHelpers;
  readonly #bitswap: Bitswap;
  readonly #wants = new Map<string, Want>();
  readonly #traffic: Traffic;
  readonly #sender: BlockSender;
  readonly #arrivals: Arrivals;

  constructor(node: Libp2pNode, store: IpfsStore, log: (message: string) => void, helpers: BlockHelpers) {
    this.#helpers = helpers;
    this.#node = node;
    this.#store = store;
    this.#traffic = new Traffic(node);
    this.#arrivals = new Arrivals(() => this.#traffic.blockBytes + helpers.gateways.blockBytes);
    // Bitswap's types ask for a whole block store and router, of which it calls one method each.
    const blockstore = { get: (cid: CID) => this.#serve(cid) } as BitswapComponents['blockstore'];
    const routing = { findProviders: (): Iterable<never> => [] } as unknown as BitswapComponents['routing'];
    this.#bitswap = createBitswap(
      { libp2p: node, logger: node.logger, blockstore, routing, getHasher: refuseHash },
      BITSWAP_OPTIONS,
    );
    this.#sender = new BlockSender(node, this.#bitswap);
    // `peerWantLists` is a field of Helia's class that its types leave out.
    const lists = (this.#bitswap as unknown as { peerWantLists: { receiveMessage: AnswerWants } }).peerWantLists;
    const pacer = new WantPacer(lists.receiveMessage.bind(lists), (cid) => store.blocks.sizeOf(cid));
    lists.receiveMessage = async (peer, message) => pacer.take(peer, message);
    node.addEventListener('peer:disconnect', ({ detail: peer }) => pacer.forget(peer));
    store.blocks.onPut((cid) => {
      // Delivery is deferred, since the block may be part of a transaction that is still open.
      queueMicrotask(() => {
        this.#deliver(cid);
        this.#bitswap.notify(cid).catch((error: unknown) => log(`Could not send a block: ${messageOf(error)}`));
      });
    });
  }

  async start(): Promise<void> {
    await this.#bitswap.start();
  }

  async stop(): Promise<void> {
    this.#traffic.stop();
    await this.#bitswap.stop();
  }

  async load(cid: CID, signal: AbortSignal, onArrival?: OnArrival): Promise<Uint8Array> {
    signal.throwIfAborted();
    if (cid.multihash.code === identity.code) return cid.multihash.digest;
    if (cid.multihash.code !== sha256.code) refuseHash();
    return this.#store.blocks.get(cid) ?? this.#arrivals.during(this.#fetch(cid, signal), onArrival);
  }

  /** Waits until the blocks that bitswap is sending have arrived, so that stopping the node does not cut them off. */
  whenFlushed(signal: AbortSignal): Promise<void> {
    return this.#sender.whenFlushed(signal);
  }

  *#serve(cid: CID): Generator<Uint8Array> {
    const { blocks, holds } = this.#store;
    const block = blocks.get(cid);
    if (block === undefined) throw new NotFoundError();
    if (holds.isUnsent(cid) && (block.length < SMALL_BLOCK_BYTES || this.#isWantedWhole(cid))) holds.markSent(cid);
    yield block;
  }

  /** Whether a peer wants the block itself. Bitswap also reads a block merely to tell a peer that we have it. */
  #isWantedWhole(cid: CID): boolean {
    return this.#node
      .getPeers()
      .flatMap((peer) => this.#bitswap.getPeerWantlist(peer) ?? [])
      .some((want) => String(want.wantType) === 'WantBlock' && hashOf(want.cid) === hashOf(cid));
  }

  async #fetch(cid: CID, signal: AbortSignal): Promise<Uint8Array> {
    const want = this.#wants.get(hashOf(cid)) ?? this.#startWant(cid);
    const waiter = Promise.withResolvers<Uint8Array>();
    const giveUp = (): void => waiter.reject(signal.reason);
    want.waiters.add(waiter);
    signal.addEventListener('abort', giveUp);
    try {
      return await waiter.promise;
    } finally {
      signal.removeEventListener('abort', giveUp);
      want.waiters.delete(waiter);
      if (want.waiters.size === 0) {
        this.#wants.delete(hashOf(cid));
        want.ended.abort();
      }
    }
  }

  #startWant(cid: CID): Want {
    const want: Want = { waiters: new Set(), ended: new AbortController() };
    const { signal } = want.ended;
    let timer: NodeJS.Timeout;
    // Bitswap overlooks a want made just as a peer connects, or just after the same one was cancelled, until it is
    // made again. A peer that has been told is not told twice.
    const ask = (tries: number): void => {
      timer = setTimeout(() => ask(tries + 1), backoffMs(tries, WANT_BACKOFF));
      this.#bitswap
        .want(cid, { signal })
        .then((block) => {
          if (!signal.aborted) this.#store.blocks.put(cid, block);
        })
        .catch((error: unknown) => {
          if (signal.aborted) return;
          const problem = `The block ${cid.toString()} could not be stored: ${messageOf(error)}`;
          for (const waiter of want.waiters) waiter.reject(new Error(problem, { cause: error }));
        });
    };
    signal.addEventListener('abort', () => clearTimeout(timer));
    this.#wants.set(hashOf(cid), want);
    ask(1);
    this.#searchElsewhere(cid, signal).catch((error: unknown) => {
      if (!signal.aborted) for (const waiter of want.waiters) waiter.reject(error);
    });
    return want;
  }

  /** Keeps asking trackers and gateways. Throws once the want ends, or the gateways refuse and there is no peer. */
  async #searchElsewhere(cid: CID, signal: AbortSignal): Promise<void> {
    const { finder, gateways, endpoints } = this.#helpers;
    const hasPeer = (): boolean => this.#node.getPeers().length > 0;
    let searches = 0;
    for (let pauseMs = hasPeer() ? CONNECTED_FIRST_MS : 0; ; pauseMs = SEARCH_PAUSE_MS) {
      await delay(pauseMs, undefined, { signal });
      finder.seek(cid);
      const refusal = await gateways.fetchBlock(cid, signal);
      if (refusal && !hasPeer() && (++searches > SEARCHES_BEFORE_REFUSAL || !endpoints.has('trackers'))) throw refusal;
    }
  }

  /** Hands a newly stored block to its waiters, whether it came from a peer or was added on this node. */
  #deliver(cid: CID): void {
    const want = this.#wants.get(hashOf(cid));
    const block = want && this.#store.blocks.get(cid);
    if (want && block) for (const waiter of want.waiters) waiter.resolve(block);
  }
}

function refuseHash(): never {
  throw new FiveleafError('unsupported', 'Only CIDs with a SHA-256 hash can be fetched.');
}
