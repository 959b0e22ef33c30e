import { base58btc } from 'multiformats/bases/base58';
import { z } from 'zod';
import { omit, type Fields } from '../wire/json';
import { toBase64 } from '../wire/key';
import type { Message } from '../wire/message';
import { RpcError } from './error';

export interface Subscription {
  id: number;
  /** Aborted when the client unsubscribes or its connection closes. */
  signal: AbortSignal;
  send(event: string, result: object): void;
}

export interface Call {
  /** The call is answered with this subscription's id. `method` names its notifications. */
  subscribe(method: string): Subscription;
}

export type Methods = Record<string, (params: Fields, call: Call) => object | void | Promise<object | void>>;

export const SUCCESS = { success: true };
export const Cid = z.looseObject({ cid: z.string().min(1) });

/** A board's key, or else its name. */
export function addressIn(name: unknown, publicKey: unknown): string {
  const address = publicKey ?? name;
  if (typeof address === 'string' && address) return address;
  throw new RpcError('ERR_GENERIC_RPC_INVALID_SCHEMA', 'At least one of name or publicKey must be provided');
}

/** Passes on a message of a challenge exchange, decrypted, with its bytes as text. */
export function relay({ send }: Subscription, message: Message, payload?: Fields): void {
  const inBase64 = (part: Fields) =>
    Object.fromEntries(
      Object.entries(part).map(([name, value]) => [name, value instanceof Uint8Array ? toBase64(value) : value]),
    );
  const encoded = {
    ...omit(message, 'encrypted'),
    ...payload,
    challengeRequestId: base58btc.baseEncode(message.challengeRequestId),
    signature: inBase64(message.signature),
    ...(message.encrypted && { encrypted: inBase64(message.encrypted) }),
  };
  send(
    message.type.toLowerCase(),
    message.type === 'CHALLENGEVERIFICATION' ? { challengeVerification: encoded } : encoded,
  );
}
