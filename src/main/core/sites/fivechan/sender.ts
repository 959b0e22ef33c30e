import { formatIpfsLink, parseFileLink } from '#shared/links/file-link';
import { FiveleafError } from '#shared/model/errors';
import type { WebHost } from '#shared/model/network';
import type { Settings } from '#shared/model/node';
import { agreedWebHosts, WEB_HOST_FACTS } from '#shared/posting/file-hosts';
import type { PeerSupervisor } from '../../processes/peer-supervisor';
import type { HostCallParams, HostCallResult, HostCalls } from '#common/host-calls';
import type { WebClient } from '#common/http/web-client';
import type { Submission, Verdict } from '#common/submission';
import type { Exchange, FileUpload, Sender } from '../sender';
import type { QueuedRecord } from '#common/records';
import { uploadTo } from './web-hosts';

export interface SenderParts {
  peer: PeerSupervisor;
  web: WebClient;
  /** The user's settings, with the network settings that are in force. */
  settings(): Settings;
}

export class FivechanSender implements Sender {
  readonly #peer: PeerSupervisor;
  readonly #parts: SenderParts;
  #nextExchange = 1;

  constructor(parts: SenderParts) {
    this.#peer = parts.peer;
    this.#parts = parts;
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
      return await this.#peer.call('send', { exchange, board, submission, author });
    } finally {
      stopListening();
      signal.removeEventListener('abort', abort);
    }
  }

  queue(board: string): Promise<QueuedRecord[]> {
    return this.#peer.call('queue', { board });
  }

  async callHost<M extends keyof HostCalls>(
    board: string,
    author: string,
    method: M,
    params: HostCallParams<M>,
  ): Promise<HostCallResult<M>> {
    return (await this.#peer.call('callHost', { board, author, method, params })) as HostCallResult<M>;
  }

  webHosts(): WebHost[] {
    return agreedWebHosts(this.#parts.settings());
  }

  async uploadFile(upload: FileUpload): Promise<string> {
    const { network, [upload.host]: endpoint } = this.#parts.settings();
    if (!endpoint) {
      const { name } = WEB_HOST_FACTS[upload.host];
      throw new FiveleafError(
        'refused',
        network === 'local'
          ? `In local mode Fiveleaf does not contact ${name}.`
          : `The address of ${name} is empty on the Network page.`,
      );
    }
    return uploadTo(this.#parts.web, endpoint, upload);
  }

  async shareFile(holder: string, name: string, path: string): Promise<string> {
    const { linkGateway } = this.#parts.settings();
    return formatIpfsLink(linkGateway, await this.#peer.call('shareFile', { holder, name, path }), name);
  }

  async unshareFile(holder: string): Promise<void> {
    await this.#peer.call('unshareFile', { holder });
  }

  async whenFileTaken(board: string, link: string): Promise<boolean> {
    const cid = parseFileLink(link)?.ipfs?.cid;
    // Any other link is on a web site, which has taken the file already.
    return cid === undefined || this.#peer.call('whenFileTaken', { board, cid });
  }
}
