import type { PeerId } from '@libp2p/interface';
import { CID } from 'multiformats/cid';

/** How many bytes of blocks may be on their way to one peer. */
const WINDOW_BYTES = 2 * 1024 * 1024;
/** Charged for each want on top of its block, so that wants for nothing also fill the window. */
const WANT_COST = 2 * 1024;
/** A peer with more wants waiting than this loses the oldest, as with bitswap's own limit. */
const MOST_WAITING = 4_096;
/** A CID with a SHA-256 hash has at most 36 bytes. A longer one names nothing here, and would only take memory. */
const LONGEST_CID_BYTES = 64;

interface Want {
  cid: Uint8Array;
  cancel?: boolean;
}

export interface WantMessage {
  wantlist?: { entries: Want[]; full?: boolean };
}

/** Answers the wants, and resolves once the blocks have been sent. */
export type AnswerWants = (peer: PeerId, message: WantMessage) => Promise<void>;

interface Line {
  waiting: Want[];
  /** Whether the waiting wants replace all earlier ones. */
  full: boolean;
  sendingBytes: number;
}

/**
 * Hands a peer's wants to bitswap only as fast as that peer takes the blocks. Bitswap loads every wanted block at once,
 * so a few peers that ask for much and read nothing would take gigabytes.
 */
export class WantPacer {
  readonly #answer: AnswerWants;
  readonly #sizeOf: (cid: CID) => number;
  readonly #lines = new Map<string, Line>();

  constructor(answer: AnswerWants, sizeOf: (cid: CID) => number) {
    this.#answer = answer;
    this.#sizeOf = sizeOf;
  }

  take(peer: PeerId, { wantlist }: WantMessage): void {
    if (!wantlist) return;
    const line = this.#lines.get(peer.toString()) ?? { waiting: [], full: false, sendingBytes: 0 };
    this.#lines.set(peer.toString(), line);
    // Each CID is copied, since a view would keep the whole message in memory.
    const wants = wantlist.entries
      .slice(-MOST_WAITING)
      .filter(({ cid }) => cid.length <= LONGEST_CID_BYTES)
      .map((want) => ({ ...want, cid: Uint8Array.from(want.cid) }));
    line.waiting = [...(wantlist.full ? [] : line.waiting), ...wants].slice(-MOST_WAITING);
    line.full ||= Boolean(wantlist.full);
    this.#send(peer, line);
  }

  forget(peer: PeerId): void {
    this.#lines.get(peer.toString())?.waiting.splice(0);
    this.#lines.delete(peer.toString());
  }

  #send(peer: PeerId, line: Line): void {
    let [count, bytes] = [0, 0];
    for (const want of line.waiting) {
      if (line.sendingBytes + bytes >= WINDOW_BYTES) break;
      [count, bytes] = [count + 1, bytes + WANT_COST + this.#blockBytes(want)];
    }
    if (count === 0 && !line.full) return;
    const wantlist = { entries: line.waiting.splice(0, count), full: line.full };
    line.full = false;
    line.sendingBytes += bytes;
    const sendMore = (): void => {
      line.sendingBytes -= bytes;
      this.#send(peer, line);
    };
    // A failure is a peer that has gone, or a want that is no CID.
    this.#answer(peer, { wantlist }).then(sendMore, sendMore);
  }

  #blockBytes({ cid, cancel }: Want): number {
    try {
      // A question whether the block is here counts too, since bitswap loads the block to answer it.
      return cancel ? 0 : this.#sizeOf(CID.decode(cid));
    } catch {
      return 0;
    }
  }
}
