import { formatIpfsLink, parseFileLink } from '#shared/links/file-link';
import type { PeerSupervisor } from '../../core/peer-supervisor';
import type { Exchange, Publisher, Submission, Verdict } from '../publisher';
import type { QueuedRecord } from '../records';

export class FivechanPublisher implements Publisher {
  readonly #peer: PeerSupervisor;
  readonly #linkGateway: () => string;
  #nextExchange = 1;

  constructor(peer: PeerSupervisor, linkGateway: () => string) {
    this.#peer = peer;
    this.#linkGateway = linkGateway;
  }

  async whenReachable(board: string): Promise<void> {
    await this.#peer.call('whenReachable', { board });
  }

  async send(board: string, submission: Submission, author: string, { ask, signal }: Exchange): Promise<Verdict> {
    signal.throwIfAborted();
    const exchange = this.#nextExchange++;
    const abort = (): void => this.#peer.tell('abort', { exchange });
    const stopListening = this.#peer.events.listen((event) => {
      if (event.type !== 'challenge' || event.exchange !== exchange) return;
      ask(event.challenges).then((answers) => this.#peer.tell('answer', { exchange, answers }), abort);
    });
    signal.addEventListener('abort', abort);
    try {
      return await this.#peer.call('publish', { exchange, board, submission, author });
    } finally {
      stopListening();
      signal.removeEventListener('abort', abort);
    }
  }

  queue(board: string): Promise<QueuedRecord[]> {
    return this.#peer.call('queue', { board });
  }

  async shareFile(holder: string, name: string, path: string): Promise<string> {
    return formatIpfsLink(this.#linkGateway(), await this.#peer.call('shareFile', { holder, name, path }), name);
  }

  async unshareFile(holder: string): Promise<void> {
    await this.#peer.call('unshareFile', { holder });
  }

  async whenFileTaken(board: string, link: string): Promise<boolean> {
    const cid = parseFileLink(link)?.ipfs?.cid;
    return cid !== undefined && this.#peer.call('whenFileTaken', { board, cid });
  }
}
