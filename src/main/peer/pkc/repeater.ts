import { decode } from 'cborg';
import { LRUCache } from 'lru-cache';
import { base58btc } from 'multiformats/bases/base58';
import { z } from 'zod';
import { addressOfPublicKey, isWhollySigned } from '../wire/signature';

// Pubsub loses messages: a busy Kubo drops one that another from the same sender has overtaken. A poster who hears
// nothing repeats the request, which pkc-js ignores while it is at work. A Fiveleaf host then resends its last message.

const MOST_EXCHANGES = 500;
const MOST_REPEATS = 6;
/** Each subscription to a topic hears the same message, so copies within this time count as one. */
const SAME_MESSAGE_MS = 1_000;

const headerSchema = z.object({
  type: z.enum(['CHALLENGEREQUEST', 'CHALLENGE', 'CHALLENGEANSWER', 'CHALLENGEVERIFICATION']),
  challengeRequestId: z.instanceof(Uint8Array),
});

const bytes = z.instanceof(Uint8Array);
const signedSchema = z.looseObject({
  challengeRequestId: bytes,
  signature: z.looseObject({ signature: bytes, publicKey: bytes, signedPropertyNames: z.array(z.string()) }),
});

type Header = z.infer<typeof headerSchema>;
type Message = { data: Uint8Array; from?: { toString(): string } };
type Handler = (message: Message) => void;

export interface Pubsub {
  publish(this: void, topic: string, data: Uint8Array): Promise<void>;
  subscribe(this: void, topic: string, handler: Handler, options?: object): Promise<void>;
  unsubscribe(this: void, topic: string, handler?: Handler): Promise<void>;
}

interface Exchange {
  sent: Partial<Record<Header['type'], () => Promise<void>>>;
  repeats: number;
  repeatedAt: number;
  /** The subscriptions that have been given the answer. */
  answered?: WeakSet<Handler>;
}

/** The exchanges in which this node has sent something, by request id. */
const exchanges = new LRUCache<string, Exchange>({ max: MOST_EXCHANGES });

const keyOf = (id: Uint8Array): string => Buffer.from(id).toString('base64');

const senders = new LRUCache<string, string>({ max: MOST_EXCHANGES });

/** The node that has just sent the request with this id, if it came over pubsub. */
export function senderOf(id: Uint8Array): string | undefined {
  return senders.get(keyOf(id));
}

function headerOf(data: Uint8Array): Header | undefined {
  try {
    return headerSchema.parse(decode(data));
  } catch {
    return undefined;
  }
}

function repeat(exchange: Exchange, type: Header['type']): void {
  if (exchange.repeats === MOST_REPEATS) return;
  if (performance.now() - exchange.repeatedAt < SAME_MESSAGE_MS) return;
  Object.assign(exchange, { repeats: exchange.repeats + 1, repeatedAt: performance.now() });
  // If the repeat fails too, the poster's wait runs out, and that is reported.
  exchange.sent[type]?.().catch(() => undefined);
}

/** Answers a repeated request or answer, and returns whether the message was one. pkc-js is not shown repeats. */
function takeRepeat(header: Header, handler: Handler): boolean {
  const exchange = exchanges.get(keyOf(header.challengeRequestId));
  if (!exchange) return false;
  const { CHALLENGE: asked, CHALLENGEVERIFICATION: judged } = exchange.sent;
  if (header.type === 'CHALLENGEREQUEST') {
    if (judged) repeat(exchange, 'CHALLENGEVERIFICATION');
    else if (asked && !exchange.answered) repeat(exchange, 'CHALLENGE');
    return Boolean(asked ?? judged);
  }
  if (header.type !== 'CHALLENGEANSWER' || !asked) return false;
  const isRepeat = exchange.answered?.has(handler) === true;
  (exchange.answered ??= new WeakSet()).add(handler);
  if (isRepeat && judged) repeat(exchange, 'CHALLENGEVERIFICATION');
  return isRepeat;
}

/** Whether a poster's message is signed by the key that its exchange is named after. */
function isByExchangeKey(message: unknown): boolean {
  const signed = signedSchema.safeParse(message).data;
  if (!signed || !isWhollySigned(signed)) return false;
  return base58btc.baseEncode(signed.challengeRequestId) === addressOfPublicKey(signed.signature.publicKey);
}

function pass(message: Message, handler: Handler): void {
  const header = headerOf(message.data);
  if (!header) return;
  // Anyone can read an exchange's id off the topic, and pkc-js ends the exchange at an answer with a bad signature.
  if (header.type === 'CHALLENGEANSWER' && !isByExchangeKey(decode(message.data))) return;
  if (header.type === 'CHALLENGEREQUEST') senders.set(keyOf(header.challengeRequestId), message.from?.toString());
  if (!takeRepeat(header, handler)) handler(message);
}

/** Wraps pkc-js's pubsub so that a host resends a challenge or a verdict that its poster has missed. */
export function withRepeats({ publish, subscribe, unsubscribe }: Pubsub): Pubsub {
  const filters = new WeakMap<Handler, Handler>();

  function filterOf(handler: Handler): Handler {
    const filter: Handler = filters.get(handler) ?? ((message): void => pass(message, handler));
    filters.set(handler, filter);
    return filter;
  }

  return {
    publish(topic, data) {
      const header = headerOf(data);
      if (header) {
        const key = keyOf(header.challengeRequestId);
        const exchange = exchanges.get(key) ?? { sent: {}, repeats: 0, repeatedAt: -Infinity };
        exchange.sent[header.type] ??= (): Promise<void> => publish(topic, data);
        exchanges.set(key, exchange);
      }
      return publish(topic, data);
    },
    subscribe: (topic, handler, options) => subscribe(topic, filterOf(handler), options),
    unsubscribe: (topic, handler) => unsubscribe(topic, handler && filterOf(handler)),
  };
}
