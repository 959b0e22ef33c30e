import type { PrivateKey } from '@libp2p/interface';
import { peerIdFromPrivateKey } from '@libp2p/peer-id';
import { createIPNSRecord, marshalIPNSRecord } from 'ipns';
import pLimit from 'p-limit';
import { backoffMs } from '#shared/backoff';
import type { Moved } from '#common/async/headway';
import { FiveleafError } from '#shared/model/errors';
import { CATCH_UP_MS, type NameValue } from '../../engine';
import { keyOfTopic } from '../../services/trackers';
import { decodeNameRecord } from '../../store/name-records';
import { pollUntil } from '../../poll-until';
import { FollowedName, type NameContext } from './followed-name';
import {
  IPNS_PREFIX,
  type IpnsName,
  movedCid,
  nameOfPeer,
  parseIpnsName,
  parseNameValue,
  topicOfRoutingKey,
} from '../../ipns-name';

/** Pubsub may lose a message, so followed names are also asked for this often. */
const REFRESH_MS = 60_000;
const IDLE_MS = 10 * 60_000;
/** How long `resolve` waits for the first record of a name, as in Kubo. */
const RESOLVE_MS = 60_000;
/** After one valid answer, how long slower peers get to come up with a newer record. */
const STRAGGLER_MS = 250;
/** After a forged answer, how long honest peers get to contradict it. */
const HONEST_PEER_MS = 2_000;
/** A peer that had no record is asked again, since it tells nobody when it has fetched one. */
const ASK_AGAIN_BACKOFF = { firstMs: 500, longestMs: 4_000 };

/** IPNS over pubsub, as Kubo does it: records are sent on the name's topic, and newcomers fetch them from its peers. */
export class Names {
  readonly #context: NameContext;
  readonly #followed = new Map<string, FollowedName>();
  readonly #catchUps = new Map<string, () => Promise<void>>();
  readonly #refresher = setInterval(() => this.#refresh(), REFRESH_MS).unref();
  readonly #publishing = pLimit(1);

  constructor(context: NameContext) {
    this.#context = context;
    const { fetch, pubsub } = context.node.services;
    fetch.registerLookupFunction(IPNS_PREFIX, async (key) => {
      const topic = topicOfRoutingKey(key);
      await this.#catchUps.get(topic)?.();
      return this.#followed.get(topic)?.current()?.bytes;
    });
    pubsub.addEventListener('subscription-change', ({ detail: { peerId, subscriptions } }) => {
      for (const { topic, subscribe } of subscriptions) if (subscribe) void this.#followed.get(topic)?.ask(peerId);
    });
  }

  /** Makes this node answer lookups of the key's IPNS name, until `disown` is called. */
  own(key: PrivateKey): IpnsName {
    const followed = this.#follow(nameOfPeer(peerIdFromPrivateKey(key)));
    followed.own = true;
    return followed.name;
  }

  beforeAnswering(name: string, catchUp: () => Promise<void>): void {
    this.#catchUps.set(parseIpnsName(name).topic, catchUp);
  }

  disown(key: PrivateKey): IpnsName {
    const name = nameOfPeer(peerIdFromPrivateKey(key));
    const followed = this.#followed.get(name.topic);
    if (followed) followed.own = false;
    return name;
  }

  async publish(key: PrivateKey, value: string, times: { lifetimeMs: number; ttlMs: number }): Promise<IpnsName> {
    const { records, topics } = this.#context;
    const name = this.own(key);
    // Records are published one at a time, or two could get the same sequence number.
    await this.#publishing(async () => {
      const ttlNs = BigInt(Math.round(times.ttlMs)) * 1_000_000n;
      const record = await createIPNSRecord(key, value, records.nextSequence(name.id), times.lifetimeMs, { ttlNs });
      const bytes = marshalIPNSRecord(record);
      records.offer(name.id, decodeNameRecord(bytes));
      await topics.publish(name.topic, bytes);
    });
    return name;
  }

  /** Returns the path in the newest stored record. Waits only if there is no record and the name is someone else's. */
  async resolve(name: string, signal: AbortSignal): Promise<string> {
    const followed = this.#follow(parseIpnsName(name));
    await pollForAtMost(RESOLVE_MS, () => followed.own || followed.value() !== undefined, signal);
    return valueOf(followed);
  }

  /** Peers are answered only for a name that is followed. */
  serve(name: string): NameValue | undefined {
    const record = this.#follow(parseIpnsName(name)).current();
    return record && parseNameValue(record.value);
  }

  async askPeers(text: string, signal: AbortSignal, moved?: Moved): Promise<NameValue> {
    const name = parseIpnsName(text);
    const followed = this.#join(name);
    const before = { ...followed.answers };
    const gotValid = (): boolean => followed.answers.valid > before.valid;
    const gotForged = (): boolean => followed.answers.forged > before.forged;
    const questions = followed.watchQuestions();
    let [rounds, askAt] = [0, 0];
    const ask = (): void => {
      askAt = performance.now() + backoffMs(++rounds, ASK_AGAIN_BACKOFF);
      void followed.askAll();
    };
    ask();

    const { finder, topics, peersFirstMs } = this.#context;
    const key = keyOfTopic(name.topic);
    const gatewaysAt = performance.now() + (followed.fromGateway ? 0 : peersFirstMs);
    const stopListening = followed.gatewayBytes.listen((bytes) => moved?.(bytes));
    await pollUntil(() => {
      followed.usedAt = Date.now();
      if (gotValid()) return true;
      if (performance.now() >= askAt && !questions.anyOpen()) ask();
      // A connected peer may only be another reader of the board, so look for the board's host as well.
      if (topics.peers(name.topic).length > 0) finder.seek(key);
      else finder.seekTopic(name.topic);
      if (performance.now() >= gatewaysAt || gotForged()) followed.askGateways();
      return gotForged();
    }, signal).finally(stopListening);
    // A timeout here is ignored, because the `bad-signature` error below explains the failure better.
    await pollForAtMost(HONEST_PEER_MS, gotValid, signal).catch(() => undefined);
    if (!gotValid()) {
      throw new FiveleafError('bad-signature', `Every record that peers sent for ${name.id} has a bad signature.`);
    }
    // A host may delay its answer until it has published, and records that arrive meanwhile are older. So wait for it.
    const isSettled = (): boolean =>
      followed.fromGateway !== undefined || questions.anyAnswered() || !questions.anyOpen();
    await pollForAtMost(CATCH_UP_MS, isSettled, signal);
    await pollForAtMost(STRAGGLER_MS, () => !questions.anyOpen(), signal);
    return parseNameValue(valueOf(followed));
  }

  async whenMoved(name: string, from: string, signal: AbortSignal): Promise<string> {
    const followed = this.#follow(parseIpnsName(name));
    for (;;) {
      const cid = movedCid(followed.value(), from);
      if (cid) return cid;
      await followed.changes.next(signal);
    }
  }

  stop(): void {
    clearInterval(this.#refresher);
    for (const followed of this.#followed.values()) followed.leave();
    this.#followed.clear();
  }

  #follow(name: IpnsName): FollowedName {
    const isNew = !this.#followed.has(name.topic);
    const followed = this.#join(name);
    if (isNew) void followed.askAll();
    return followed;
  }

  #join(name: IpnsName): FollowedName {
    const followed = this.#followed.get(name.topic) ?? new FollowedName(name, this.#context);
    this.#followed.set(name.topic, followed);
    followed.usedAt = Date.now();
    return followed;
  }

  #refresh(): void {
    for (const [topic, followed] of this.#followed) {
      if (followed.own) continue;
      if (Date.now() - followed.usedAt < IDLE_MS) {
        void followed.askAll();
      } else {
        followed.leave();
        this.#followed.delete(topic);
      }
    }
  }
}

function pollForAtMost(waitMs: number, condition: () => boolean, signal: AbortSignal): Promise<void> {
  const deadline = performance.now() + waitMs;
  return pollUntil(() => condition() || performance.now() > deadline, signal);
}

function valueOf(followed: FollowedName): string {
  const value = followed.value();
  if (value === undefined) throw new FiveleafError('not-found', `could not resolve name ${followed.name.id}`);
  return value;
}
