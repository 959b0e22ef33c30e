import { hash } from 'node:crypto';
import { giveWay } from '#common/async/slices';
import { cidOfText } from '../../wire/cid-of-text';
import { claimFiles, filesOf, noteLoose, type FilesByKey, type Owner } from '../database/pages-table';
import { entryText, type EntryText, type Listed } from '../database/updates-table';
import type { BoardTables } from '../internals';
import type { IpfsNode } from './ipfs-node';

export function joinEntry({ comment, commentUpdate }: EntryText): string {
  return `{"comment":${comment},"commentUpdate":${commentUpdate}}`;
}

/** As in pkc-js, a flat page cuts the replies out of its updates without signing them again. */
function flattened({ comment, commentUpdate }: EntryText): EntryText {
  return { comment, commentUpdate: JSON.stringify({ ...(JSON.parse(commentUpdate) as object), replies: undefined }) };
}

/** Stores the files of one update, or of the record. A file that it had last time is neither built nor stored again. */
export class PageWriter {
  readonly #tables: BoardTables;
  readonly #node: IpfsNode;
  readonly #owner: Owner;
  readonly #earlier: FilesByKey;
  readonly #files: FilesByKey = new Map();

  constructor(tables: BoardTables, node: IpfsNode, owner: Owner) {
    this.#tables = tables;
    this.#node = node;
    this.#owner = owner;
    this.#earlier = filesOf(tables, owner);
  }

  /** The CIDs of the files so far. */
  get cids(): string[] {
    return [...this.#files.values()];
  }

  /** Stores linked pages, and returns the CID of the first. */
  async chain(pages: readonly Listed[][], nextCid?: string, isFlat = false): Promise<string | undefined> {
    for (const page of pages.toReversed()) {
      const stamps = page.map(({ digest, updatedAt }) => digest + updatedAt);
      nextCid = await this.#store(`${isFlat} ${nextCid} ${stamps.join()}`, () => this.#bytesOf(page, nextCid, isFlat));
    }
    return nextCid;
  }

  /** A page to put inside an update or the record. */
  async preloaded(page: readonly Listed[], nextCid: string | undefined): Promise<unknown> {
    return JSON.parse((await this.#bytesOf(page, nextCid, false)).toString());
  }

  file(text: string): Promise<string> {
    return this.#store(text, async () => Buffer.from(text));
  }

  /** Makes these files the owner's, in place of those that it had. */
  commit(): void {
    const isSame =
      this.#files.size === this.#earlier.size && [...this.#files.keys()].every((key) => this.#earlier.has(key));
    if (!isSame) claimFiles(this.#tables, this.#owner, this.#files);
  }

  async #store(madeFrom: string, build: () => Promise<Buffer>): Promise<string> {
    const key = hash('sha256', madeFrom, 'base64');
    let cid = this.#files.get(key) ?? this.#earlier.get(key);
    if (cid === undefined) {
      const bytes = await build();
      cid = await cidOfText(bytes);
      noteLoose(this.#tables, [cid]);
      await this.#node.add(cid, bytes);
    }
    this.#files.set(key, cid);
    return cid;
  }

  async #bytesOf(page: readonly Listed[], nextCid: string | undefined, isFlat: boolean): Promise<Buffer> {
    const entries: Buffer[] = [];
    for (const { cid } of page) {
      // A post that was purged just now is left out. Its purge brings another round.
      const text = entryText(this.#tables, cid);
      if (text) entries.push(Buffer.from((entries.length > 0 ? ',' : '') + joinEntry(isFlat ? flattened(text) : text)));
      await giveWay();
    }
    // The link comes last, so that a page in which only the link changes keeps all its IPFS blocks but one.
    const end = nextCid === undefined ? ']}' : `],"nextCid":"${nextCid}"}`;
    return Buffer.concat([Buffer.from('{"comments":['), ...entries, Buffer.from(end)]);
  }
}
