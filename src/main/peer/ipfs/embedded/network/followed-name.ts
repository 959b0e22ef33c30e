import { TopicValidatorResult } from '@libp2p/gossipsub';
import type { PeerId } from '@libp2p/interface';
import { ipnsValidator } from 'ipns/validator';
import { backoffMs } from '#shared/backoff';
import { Emitter } from '#common/async/emitter';
import type { GatewayRecord, Gateways } from '../../services/gateways';
import type { PeerFinder } from '../../services/peer-finder';
import { decodeNameRecord, type NameRecord, type NameRecords } from '../../store/name-records';
import { pollUntil } from '../../poll-until';
import type { IpnsName } from '../../ipns-name';
import type { Libp2pNode } from './libp2p-node';
import type { Topics } from './topics';

const FETCH_TIMEOUT_MS = 10_000;
/** The pause between requests to the gateways: `firstMs` after a success, and doubled by each failure. */
const GATEWAY_BACKOFF = { firstMs: 1_000, longestMs: 64_000 };

export interface NameContext {
  node: Libp2pNode;
  topics: Topics;
  records: NameRecords;
  finder: PeerFinder;
  gateways: Gateways;
  /** How long peers get before a gateway is asked. */
  peersFirstMs: number;
}

/** An IPNS name whose topic the node has joined. It collects the records that peers send, asked or unasked. */
export class FollowedName {
  readonly name: IpnsName;
  /** How many valid and how many forged records have arrived. */
  readonly answers = { valid: 0, forged: 0 };
  /** Fires when `value` may have changed. */
  readonly changes = new Emitter<void>();
  /** Fires with the size of each piece of a record that a gateway is sending. */
  readonly gatewayBytes = new Emitter<number>();
  /** Whether this node has the name's private key. */
  own = false;
  usedAt = Date.now();
  /** A gateway's latest answer, kept until a peer sends a valid record. */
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

  /** Asks the gateways for the name's record, unless a request is open or the pause after the last is not over. */
  askGateways(): void {
    const { gateways } = this.#context;
    if (!gateways.exist || performance.now() < this.#gatewaysAfter) return;
    this.#gatewaysAfter = Infinity;
    const { valid } = this.answers;
    void gateways
      .fetchRecord(this.name, this.fromGateway, this.#left.signal, (bytes) => this.gatewayBytes.emit(bytes))
      .then(
        (record) => {
          this.#gatewayFailures = 0;
          // A peer's answer that has arrived meanwhile outranks the gateway's.
          if (this.answers.valid > valid) return;
          // `offer` compares sequence numbers, so a gateway cannot bring back a key that the board has since replaced.
          if ('delegation' in record) this.#context.records.offer(this.name.id, record.delegation);
          this.fromGateway = record;
          this.answers.valid++;
          this.changes.emit();
        },
        () => this.#gatewayFailures++,
      )
      .finally(() => (this.#gatewaysAfter = performance.now() + backoffMs(this.#gatewayFailures + 1, GATEWAY_BACKOFF)));
  }

  /** Tracks the questions that are put to peers from now on. A record that is sent unasked counts as no answer. */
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
      await pollUntil(() => topics.canSendTo(peer), signal);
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

  /** Validates and stores a peer's record. The result also tells gossipsub whether to pass the record on. */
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
