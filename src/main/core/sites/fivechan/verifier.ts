import { parseFileLink } from '#shared/links/file-link';
import type { ThreadRef } from '#shared/model/refs';
import type { PeerSupervisor } from '../../processes/peer-supervisor';
import type { BoardStore } from '../../store/boards';
import type { ProvenRecord } from '#common/records';
import type { Verifier } from '../site';

/** Proofs are verified in batches of this size, so that the peer stays responsive. */
const PROOFS_PER_CALL = 100;

export class FivechanVerifier implements Verifier {
  readonly proves = true;
  readonly #peer: PeerSupervisor;
  readonly #boards: BoardStore;

  constructor(peer: PeerSupervisor, boards: BoardStore) {
    this.#peer = peer;
    this.#boards = boards;
  }

  async posts(ref: ThreadRef, proofs: string[]): Promise<ProvenRecord[]> {
    const { staff = {}, delegation } = this.#boards.get(ref)?.details ?? {};
    const claim = { board: ref.board, thread: ref.thread, staff, minter: delegation?.minter, opener: proofs[0] };
    const results: ProvenRecord[] = [];
    for (let start = 0; start < proofs.length; start += PROOFS_PER_CALL) {
      const batch = proofs.slice(start, start + PROOFS_PER_CALL);
      results.push(...(await this.#peer.call('verifyProofs', { ...claim, proofs: batch })));
    }
    return results;
  }

  async namesFile(url: string, file: string): Promise<boolean | null> {
    const path = parseFileLink(url)?.ipfs?.path;
    return path === undefined ? null : this.#peer.call('namesFile', { path, file });
  }
}
