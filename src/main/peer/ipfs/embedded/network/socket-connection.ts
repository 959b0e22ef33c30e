import { once } from 'node:events';
import type { Duplex } from 'node:stream';
import type { AbortOptions } from '@libp2p/interface';
import { AbstractMultiaddrConnection, type AbstractMultiaddrConnectionInit, type SendResult } from '@libp2p/utils';

type Bytes = Parameters<AbstractMultiaddrConnection['sendData']>[0];

/** Presents a TCP socket or a WebSocket's stream to libp2p. */
export class SocketConnection extends AbstractMultiaddrConnection {
  readonly #stream: Duplex;
  #throttle: NodeJS.Timeout | undefined;

  /** `charge` is told of the bytes that arrive, and returns for how many milliseconds to stop reading. */
  constructor(stream: Duplex, charge: (bytes: number) => number, init: AbstractMultiaddrConnectionInit) {
    super(init);
    this.#stream = stream;
    stream
      .on('data', (chunk: Buffer) => {
        this.onData(chunk);
        this.#holdBack(charge(chunk.length));
      })
      .on('drain', () => this.safeDispatchEvent('drain'))
      .on('error', (error) => this.abort(error))
      .once('end', () => stream.end())
      .once('close', () => this.onTransportClosed())
      .resume();
  }

  sendData(data: Bytes): SendResult {
    return { sentBytes: data.byteLength, canSendMore: this.#stream.write(data.subarray()) };
  }

  async sendClose(options?: AbortOptions): Promise<void> {
    if (this.#stream.writableEnded || this.#stream.destroyed) return;
    await once(this.#stream.end(), 'finish', options).finally(() => this.#stream.destroy());
  }

  sendReset(): void {
    this.#stream.destroy();
  }

  sendPause(): void {
    this.#stream.pause();
  }

  sendResume(): void {
    if (!this.#throttle) this.#stream.resume();
  }

  #holdBack(milliseconds: number): void {
    if (milliseconds <= 0 || this.#throttle) return;
    this.#stream.pause();
    this.#throttle = setTimeout(() => {
      this.#throttle = undefined;
      if (this.readStatus !== 'paused') this.#stream.resume();
    }, milliseconds).unref();
  }
}
