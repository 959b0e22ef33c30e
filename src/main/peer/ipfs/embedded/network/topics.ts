import { setTimeout as delay } from 'node:timers/promises';
import type { GossipSub, SignedMessage } from '@libp2p/gossipsub';
import type { PeerId } from '@libp2p/interface';
import { until } from '../until';
import type { Libp2pNode } from './libp2p-node';

/** Kubo checks messages in parallel, and drops one that is overtaken by a later one from the same sender. */
const SEND_SPACING_MS = 5;

type Listener = (message: SignedMessage) => void;

/** Pubsub for any number of listeners, with one queue for all that the node sends. */
export class Topics {
  readonly #node: Libp2pNode;
  readonly #pubsub: GossipSub;
  readonly #listeners = new Map<string, Set<{ listener?: Listener }>>();
  #queue: Promise<unknown> = Promise.resolve();

  constructor(node: Libp2pNode) {
    this.#node = node;
    this.#pubsub = node.services.pubsub;
    this.#pubsub.addEventListener('message', ({ detail: message }) => {
      if (message.type !== 'signed') return;
      for (const { listener } of this.#listeners.get(message.topic) ?? []) listener?.(message);
    });
  }

  /** Returns the way to unsubscribe. The node leaves a topic with its last subscriber. */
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
    const sent = this.#queue.then(() => this.#pubsub.publish(topic, data));
    this.#queue = sent.catch(() => undefined).then(() => delay(SEND_SPACING_MS));
    await sent;
  }

  list(): string[] {
    return [...this.#listeners.keys()];
  }

  peers(topic?: string): PeerId[] {
    return topic === undefined ? this.#pubsub.getPeers() : this.#pubsub.getSubscribers(topic);
  }

  whenHasPeer(topic: string, signal: AbortSignal): Promise<void> {
    return until(() => this.peers(topic).some((peer) => this.canSendTo(peer)), signal);
  }

  /** A peer's subscriptions can arrive before our own stream to it is open, and messages are dropped until it is. */
  canSendTo(peer: PeerId): boolean {
    return this.#node
      .getConnections(peer)
      .flatMap((connection) => connection.streams)
      .some((stream) => stream.direction === 'outbound' && this.#pubsub.protocols.includes(stream.protocol));
  }
}
