import { FiveleafError, type Problem } from '../model/errors';

export interface CallMessage {
  id: number;
  method: string;
  params: unknown;
}

export type ReplyMessage = { id: number; result: unknown } | { id: number; error: Problem };

interface Waiter {
  resolve(result: unknown): void;
  reject(error: Error): void;
}

/** Pairs calls with their replies, over any channel. */
export class PendingCalls {
  readonly #waiters = new Map<number, Waiter>();
  #nextId = 1;

  /** `send` gets the call's id. The result is not checked against `T`. */
  start<T>(send: (id: number) => void): Promise<T> {
    const id = this.#nextId++;
    return new Promise<T>((resolve, reject) => {
      send(id);
      this.#waiters.set(id, { resolve, reject });
    });
  }

  settle(reply: ReplyMessage): void {
    const waiter = this.#waiters.get(reply.id);
    this.#waiters.delete(reply.id);
    if ('error' in reply) waiter?.reject(new FiveleafError(reply.error.code, reply.error.message));
    else waiter?.resolve(reply.result);
  }

  failAll(error: Error): void {
    for (const waiter of this.#waiters.values()) waiter.reject(error);
    this.#waiters.clear();
  }
}
