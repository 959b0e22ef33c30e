import { TopicValidatorResult } from '@libp2p/gossipsub';
import type { PeerId } from '@libp2p/interface';
import { ipnsValidator } from 'ipns/validator';
import { Emitter } from '#common/async/emitter';
import type { GatewayRecord, Gateways } from '../../services/gateways';
import type { PeerFinder } from '../../services/peer-finder';
import { decodeNameRecord, type NameRecord, type NameRecords } from '../../store/name-records';
import { until } from '../../poll-until';
import type { IpnsName } from '../../ipns-name';
import type { Libp2pNode } from './libp2p-node';
import type { Topics } from './topics';

const FETCH_TIMEOUT_MS = 10_000;
const GATEWAY_PAUSE_MS = 1_000;

export interface NameContext {
  node: Libp2pNode;
  topics: Topics;
  records: NameRecords;
  finder: PeerFinder;
  gateways: Gateways;
  /** How long peers get before a gateway is asked. */
  peersFirstMs: number;
}

/** An IPNS name whose topic the node has joined. It takes in what peers say about it, asked or unasked. */
export class FollowedName {
  readonly name: IpnsName;
  /** How many records have come from peers, by what they turned out to be. */
  readonly answers = { valid: 0, forged: 0 };
  /** Fires when `value` may have changed. */
  readonly changes = new Emitter<void>();
  /** Whether this node has the key. */
  own = false;
  usedAt = Date.now();
  /** Present while a gateway, and not a peer, was the last to answer. */
  fromGateway: GatewayRecord | undefined;
  #gatewaysAfter = 0;
  #gatewayFailures = 0;
  /** Questions to peers are numbered from 1. */
  #lastAsked = 0;
  #lastAnswered = 0;
  readonly #openQuestions = new Set<number>();
  readonly #context: NameContext;
  readonly #unsubscribe: () => void;
  readonly #left = new AbortController();

  constructor(name: IpnsName, context: NameContext) {
    this.name = name;
    this.#context = context;
    context.node.services.pubsub.topicValidators.set(name.topic, (_peer, message) => this.#receive(message.data));
    this.#unsubscribe = context.topics.subscribe(name.topic);
  }

  current(): NameRecord | undefined {
    return this.#context.records.current(this.name.id);
  }

  /** The path that the name points to, as far as is known. */
  value(): string | undefined {
    return this.fromGateway && 'cid' in this.fromGateway
      ? `/ipfs/${this.fromGateway.cid.toString()}`
      : this.current()?.value;
  }

  /** Call it as often as you like. It asks once at a time, and ever less often while that fails. */
  askGateways(): void {
    const { gateways } = this.#context;
    if (!gateways.exist || performance.now() < this.#gatewaysAfter) return;
    this.#gatewaysAfter = Infinity;
    const { valid } = this.answers;
    void gateways
      .fetchRecord(this.name, this.fromGateway, this.#left.signal)
      .then(
        (record) => {
          this.#gatewayFailures = 0;
          // A peer that has answered meanwhile knows better.
          if (this.answers.valid > valid) return;
          // By its sequence number, so that a gateway cannot bring back a key that the board has since replaced.
          if ('delegation' in record) this.#context.records.offer(this.name.id, record.delegation);
          this.fromGateway = record;
          this.answers.valid++;
          this.changes.emit();
        },
        () => (this.#gatewayFailures = Math.min(this.#gatewayFailures + 1, 6)),
      )
      .finally(() => (this.#gatewaysAfter = performance.now() + GATEWAY_PAUSE_MS * 2 ** this.#gatewayFailures));
  }

  /** Tells how the questions fare that are put to peers from now on. A record that is sent unasked answers none. */
  watchQuestions(): { anyOpen(): boolean; anyAnswered(): boolean } {
    const earlier = this.#lastAsked;
    return {
      anyOpen: () => [...this.#openQuestions].some((question) => question > earlier),
      anyAnswered: () => this.#lastAnswered > earlier,
    };
  }

  /** Asks every peer on the topic. It never fails: a peer that cannot answer has simply not answered. */
  async askAll(): Promise<void> {
    await Promise.all(this.#context.topics.peers(this.name.topic).map((peer) => this.ask(peer)));
  }

  async ask(peer: PeerId): Promise<void> {
    const { node, topics } = this.#context;
    const deadline = AbortSignal.timeout(FETCH_TIMEOUT_MS);
    const signal = AbortSignal.any([this.#left.signal, deadline]);
    const question = ++this.#lastAsked;
    this.#openQuestions.add(question);
    try {
      const theirs = await node.services.fetch.fetch(peer, this.name.routingKey, { signal });
      const verdict = theirs === undefined ? TopicValidatorResult.Reject : await this.#receive(theirs);
      if (verdict !== TopicValidatorResult.Reject) this.#lastAnswered = Math.max(this.#lastAnswered, question);
      if (verdict === TopicValidatorResult.Accept) return;
      // The peer is behind. It may have asked us just before we published, and joined the topic just after.
      if (!this.own) return;
      await until(() => topics.canSendTo(peer), signal);
      const ours = this.current();
      if (ours !== undefined) await topics.publish(this.name.topic, ours.bytes);
    } catch {
      // The peer has gone, or does not speak the fetch protocol.
    } finally {
      this.#openQuestions.delete(question);
    }
  }

  leave(): void {
    this.#left.abort();
    this.#unsubscribe();
    this.#context.node.services.pubsub.topicValidators.delete(this.name.topic);
  }

  /** The result also tells gossipsub whether to pass the record on. */
  async #receive(bytes: Uint8Array): Promise<TopicValidatorResult> {
    try {
      await ipnsValidator(this.name.routingKey, bytes);
    } catch (error) {
      if (error instanceof Error && error.name === 'RecordExpiredError') return TopicValidatorResult.Ignore;
      this.answers.forged++;
      return TopicValidatorResult.Reject;
    }
    if (this.#left.signal.aborted) return TopicValidatorResult.Ignore;
    const isNewest = this.#context.records.offer(this.name.id, decodeNameRecord(bytes));
    this.answers.valid++;
    this.fromGateway = undefined;
    this.changes.emit();
    return isNewest ? TopicValidatorResult.Accept : TopicValidatorResult.Ignore;
  }
}
