import { createHash } from 'node:crypto';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { base64url } from 'multiformats/bases/base64';
import type { Services } from '../../support/services';
import type { Pubsub } from '../ipfs/backend';
import { Key } from '../wire/key';
import { decodeMessage, idOf, type MessageType } from '../wire/message';

export interface Passage {
  /** `up` is from a poster's `pub` call. `down` is to one `sub` stream, which also gets the poster's own messages. */
  direction: 'up' | 'down';
  type?: MessageType;
  /** The id of the message's exchange. */
  id?: string;
}

/** The one file of a multipart body. Kubo's clients label it in ways that `formData` refuses or reads as text. */
function fileIn(request: IncomingMessage, body: Buffer): Buffer | undefined {
  const boundary = /boundary="?([^";]+)/.exec(request.headers['content-type'] ?? '')?.[1];
  const [start, end] = [body.indexOf('\r\n\r\n') + 4, body.lastIndexOf(`\r\n--${boundary}--`)];
  return boundary && end >= start ? body.subarray(start, end) : undefined;
}

/** The network's pubsub provider: Kubo's `pubsub/pub` and `pubsub/sub`, and no other call. */
export class Provider {
  /** The provider's URL, which ends in `/api/v0`. */
  url = '';
  readonly requests: { call: string; status: number; userAgent?: string }[] = [];
  readonly messages: (Passage & { dropped: boolean })[] = [];
  /** A message for which this is true is lost without a sign. */
  drop: ((passage: Passage) => boolean) | undefined;
  readonly #pubsub: Pubsub;
  readonly #peer = new Key().address;
  readonly #streams = new Set<ServerResponse>();
  #closing: { type: MessageType; abruptly: boolean } | undefined;
  #sequence = 0n;

  constructor(pubsub: Pubsub) {
    this.#pubsub = pubsub;
  }

  async start(services: Services): Promise<this> {
    this.url = `${await services.serve((request, response, url) => this.#serve(request, response, url))}/api/v0`;
    return this;
  }

  get openStreams(): number {
    return this.#streams.size;
  }

  /** Ends every `sub` stream, or with `abruptly` breaks its connection. */
  closeStreams(abruptly = false): void {
    for (const stream of this.#streams) {
      if (abruptly) stream.socket?.destroySoon();
      else stream.end();
    }
    this.#streams.clear();
  }

  /** Closes the streams once, just after the next message of this type has passed. */
  closeAfter(type: MessageType, abruptly = false): void {
    this.#closing = { type, abruptly };
  }

  /** Loses this share of messages, each way. With the same seed, the same positions in the sequence are lost. */
  lose(share: number, seed = 1): void {
    let count = 0;
    this.drop = () => createHash('sha256').update(`${seed} ${count++}`).digest().readUInt32BE() / 2 ** 32 < share;
  }

  /** Logs the message and, unless it is dropped, has `deliver` pass it on. */
  async #pass(direction: Passage['direction'], data: Uint8Array, deliver: () => unknown): Promise<void> {
    const message = decodeMessage(data);
    const passage = { direction, type: message?.type, id: message && idOf(message) };
    const dropped = this.drop?.(passage) ?? false;
    this.messages.push({ ...passage, dropped });
    if (dropped) return;
    await deliver();
    if (!this.#closing || this.#closing.type !== passage.type) return;
    this.closeStreams(this.#closing.abruptly);
    this.#closing = undefined;
  }

  async #serve(request: IncomingMessage, response: ServerResponse, url: URL): Promise<void> {
    const call = url.pathname.replace('/api/v0/', '');
    const answer = (status: number) => {
      this.requests.push({ call, status, userAgent: request.headers['user-agent'] });
      return response.writeHead(status, { 'content-type': status === 403 ? 'text/plain' : 'application/json' });
    };
    const refuse = (Message: string) => void answer(500).end(JSON.stringify({ Message, Code: 0, Type: 'error' }));
    if (call !== 'pubsub/pub' && call !== 'pubsub/sub') return void answer(403).end('Forbidden');
    if (request.method !== 'POST') return void answer(405).end();
    const encodedTopic = url.searchParams.get('arg') ?? '';
    if (!/^u[\w-]+$/.test(encodedTopic)) return refuse('URL arg must be multibase encoded');
    const topic = Buffer.from(base64url.decode(encodedTopic)).toString();

    if (call === 'pubsub/pub') {
      const data = fileIn(request, await buffer(request));
      if (!data) return refuse("file argument 'data' is required");
      await this.#pass('up', data, () => this.#pubsub.send(topic, data));
      return void answer(200).end();
    }
    const unsubscribe = await this.#pubsub.subscribe(topic, (data) => {
      if (!this.#streams.has(response)) return;
      const seqno = Buffer.alloc(8);
      seqno.writeBigUInt64BE(++this.#sequence);
      const line = {
        from: this.#peer,
        data: base64url.encode(data),
        seqno: base64url.encode(seqno),
        topicIDs: [encodedTopic],
      };
      void this.#pass('down', data, () => response.write(`${JSON.stringify(line)}\n`));
    });
    if (response.closed) return unsubscribe();
    this.#streams.add(response);
    response.on('close', () => {
      this.#streams.delete(response);
      unsubscribe();
    });
    answer(200).flushHeaders();
  }
}
