import type { GossipSub } from '@libp2p/gossipsub';
import type { PeerId } from '@libp2p/interface';
import type { TopicMessage } from '../../pubsub-wire';
import { SendQueue } from '../../send-queue';
import type { Endpoints } from '../../services/endpoints';
import type { PeerFinder } from '../../services/peer-finder';
import { PubsubProviders } from '../../services/pubsub-providers';
import { pollUntil } from '../../poll-until';
import type { Libp2pNode } from './libp2p-node';

type Listener = (message: TopicMessage) => void;

export interface TopicHelpers {
  endpoints: Endpoints;
  finder: PeerFinder;
  /** How long peers get before a pubsub provider is used. */
  peersFirstMs: number;
  stopped: AbortSignal;
}

/** Pubsub for any number of listeners, with one queue for all that the node sends. */
export class Topics {
  readonly #node: Libp2pNode;
  readonly #helpers: TopicHelpers;
  readonly #providers: PubsubProviders;
  readonly #pubsub: GossipSub;
  readonly #listeners = new Map<string, Set<{ listener?: Listener }>>();
  readonly #queue = new SendQueue();

  constructor(node: Libp2pNode, helpers: TopicHelpers) {
    this.#node = node;
    this.#helpers = helpers;
    this.#pubsub = node.services.pubsub;
    this.#pubsub.addEventListener('message', ({ detail: message }) => {
      if (message.type === 'signed') this.#deliver({ ...message, from: message.from.toString() });
    });
    const from = node.peerId.toString();
    this.#providers = new PubsubProviders(
      helpers.endpoints,
      (topic, data) => this.#deliver({ from, data, topic, sequenceNumber: 0n }),
      helpers.stopped,
    );
  }

  /** Returns the function that unsubscribes. The node leaves a topic with its last subscriber. */
  subscribe(topic: string, listener?: Listener): () => void {
    const subscription = { listener };
    const subscriptions = this.#listeners.get(topic) ?? new Set();
    this.#pubsub.subscribe(topic);
    this.#listeners.set(topic, subscriptions.add(subscription));
    return () => {
      if (!subscriptions.delete(subscription) || subscriptions.size > 0) return;
      this.#listeners.delete(topic);
      if (this.#node.status === 'started') this.#pubsub.unsubscribe(topic);
    };
  }

  async publish(topic: string, data: Uint8Array): Promise<void> {
    const sent = this.#queue.add(() => this.#pubsub.publish(topic, data));
    await Promise.all([sent, this.#hasPeer(topic) || this.#providers.publish(topic, data)]);
  }

  list(): string[] {
    return [...this.#listeners.keys()];
  }

  peers(topic?: string): PeerId[] {
    return topic === undefined ? this.#pubsub.getPeers() : this.#pubsub.getSubscribers(topic);
  }

  /** Waits until the topic has a peer, or has been joined through a pubsub provider. */
  whenHasPeer(topic: string, signal: AbortSignal): Promise<void> {
    const { finder, peersFirstMs } = this.#helpers;
    const began = performance.now();
    return pollUntil(() => {
      if (this.#hasPeer(topic)) return true;
      finder.seekTopic(topic);
      const isProvidersTurn = this.#providers.isInUse(topic) || performance.now() - began >= peersFirstMs;
      return isProvidersTurn && this.#providers.join(topic);
    }, signal);
  }

  /** A peer's subscriptions can arrive before our own stream to it is open, and messages are dropped until it is. */
  canSendTo(peer: PeerId): boolean {
    return this.#node
      .getConnections(peer)
      .flatMap((connection) => connection.streams)
      .some((stream) => stream.direction === 'outbound' && this.#pubsub.protocols.includes(stream.protocol));
  }

  #hasPeer(topic: string): boolean {
    return this.peers(topic).some((peer) => this.canSendTo(peer));
  }

  #deliver(message: TopicMessage): void {
    for (const { listener } of this.#listeners.get(message.topic) ?? []) listener?.(message);
  }
}
