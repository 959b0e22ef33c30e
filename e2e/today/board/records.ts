import { cidOf } from '../ipfs/unixfs';
import { clean, now, omit, sortedJson, type Fields } from '../wire/json';
import { toBase64, type Key } from '../wire/key';
import { ENCRYPTION, PROTOCOL_VERSION } from '../wire/message';
import { sign, signAsIs } from '../wire/signature';
import { chain, MIB, paginate, type Paging } from './pages';
import { below, counts, votesOf, type Post } from './posts';
import { DEFAULT_PAGES, type SortSetting } from './settings';
import { describeSort, keyOfSort, list, type Scope } from './sorts';
import type { BoardState } from './submission';

const BUCKETS = [86_400, 604_800, 2_592_000, 3_153_600_000];

/** Hooks that spoil what a board publishes, each in place. The `signed…` hooks and `entry` run after signing. */
export interface Tampering {
  update?(update: Fields, cid: string): unknown;
  signedUpdate?(update: Fields, cid: string): unknown;
  /** Changes one `{comment, commentUpdate}` of a page. */
  entry?(entry: Fields, cid: string): unknown;
  /** Changes a page that is a file of its own. */
  page?(page: Fields): unknown;
  record?(record: Fields): unknown;
  signedRecord?(record: Fields): unknown;
}

export interface Source extends BoardState {
  signer: Key;
  createdAt: number;
  tamper: Tampering;
  pageBytes: number;
  allSorts: boolean;
  hasStats: boolean;
  publicChallenges: Fields[];
}

/** All that one publish puts on IPFS, apart from the board's record. */
export interface Edition {
  /** The text of each file, by cid. */
  files: Map<string, string>;
  /** The text of each thread's update, by bucket and then by thread. */
  postUpdates: Map<string, Map<string, string>>;
  /** Signs the record, given the cid of each bucket's directory. */
  record(postUpdates: Record<string, string>): Fields;
}

function tampered(value: Fields, hook: ((value: Fields, cid: string) => unknown) | undefined, cid = ''): Fields {
  if (!hook) return value;
  const copy = structuredClone(value);
  hook(copy, cid);
  return copy;
}

const later = (before = 0) => Math.max(now(), before + 1);

/** Turns a board's posts into signed updates, pages and a record. */
export class Records {
  readonly #board: Source;
  /** An update is signed again only when what it says has changed. */
  readonly #signed = new WeakMap<Post, { said: string; update: Fields; updatedAt: number }>();
  #updatedAt = 0;
  /** The updates of the last edition, by cid. */
  updates = new Map<string, Fields>();

  constructor(board: Source) {
    this.#board = board;
  }

  /** The short form of a post's update, which verifications and the mod queue carry. */
  shortUpdate(post: Post): Fields {
    const { cid, number, postNumber, held } = post;
    const author = this.#author(post, this.#board.posts.all);
    const pending = held && { pendingApproval: true, reason: held.reason };
    return sign({ cid, number, postNumber, author, protocolVersion: PROTOCOL_VERSION, ...pending }, this.#board.signer);
  }

  /** The record's fields that do not depend on posts. */
  heading(): Fields {
    const { config, signer, key, createdAt, publicChallenges } = this.#board;
    const described = (sorts: SortSetting[] = []) =>
      Object.fromEntries(sorts.map((sort) => [keyOfSort(sort), describeSort(sort)]));
    const { pages } = config.settings;
    return clean({
      ...omit(config, 'settings'),
      challenges: publicChallenges,
      encryption: { type: ENCRYPTION, publicKey: toBase64(signer.publicKey) },
      anchor: key === signer.address ? undefined : { publicKey: key },
      pageSorts: { posts: described(pages?.posts), replies: described(pages?.replies) },
      createdAt,
      protocolVersion: PROTOCOL_VERSION,
    });
  }

  edition(): Edition {
    const { posts, tamper, pageBytes, allSorts, signer, hasStats } = this.#board;
    const { all, threads } = posts;
    const files = new Map(all.filter((post) => !post.held).map(({ cid, comment }) => [cid, sortedJson(comment)]));
    const file = (value: Fields) => {
      const text = JSON.stringify(value);
      const cid = cidOf(text);
      files.set(cid, text);
      return cid;
    };
    const updates = new Map<string, Fields>();
    const entry = ({ comment, cid }: Post, commentUpdate: Fields) =>
      tampered({ comment, commentUpdate }, tamper.entry, cid);
    const paging: Paging = {
      inlineBytes: pageBytes / 4,
      pageBytes,
      allSorts,
      // pkc-js takes `replies` out of a flat page's updates and does not sign them again.
      entryOf: (post, flat) => entry(post, omit(updates.get(post.cid)!, ...(flat ? ['replies'] : []))),
      keep: (page) => file(tampered(page, tamper.page)),
    };

    const bySigner = Map.groupBy(all, (post) => post.alias?.address ?? post.author);
    // A reply comes after its parent, and a parent's update holds those of its replies.
    for (const post of all.toReversed()) {
      const listings = this.#list('replies', post.children).filter(({ flat }) => !flat || !post.parent);
      const author = this.#author(post, bySigner.get(post.alias?.address ?? post.author)!);
      updates.set(post.cid, this.#update(post, author, paginate(listings, paging)));
    }
    this.updates = new Map([...updates].filter(([cid]) => !posts.get(cid)!.held));

    const postUpdates: Edition['postUpdates'] = new Map();
    for (const { cid, comment } of threads.filter((thread) => !thread.held)) {
      const bucket = String(BUCKETS.find((seconds) => now() - seconds <= comment.timestamp) ?? BUCKETS.at(-1));
      postUpdates.set(bucket, (postUpdates.get(bucket) ?? new Map()).set(cid, JSON.stringify(updates.get(cid))));
    }
    const queue = all.filter((post) => post.held).map((post) => entry(post, this.shortUpdate(post)));
    const shown = all.filter((post) => !post.held);
    const rest = clean({
      ...this.heading(),
      modQueue: { pageCids: { pendingApproval: chain(queue.toReversed(), pageBytes, paging.keep) } },
      statsCid: hasStats
        ? file({ allPostCount: threads.length, allReplyCount: all.length - threads.length })
        : undefined,
      lastPostCid: shown.findLast((post) => !post.parent)?.cid,
      lastCommentCid: shown.at(-1)?.cid,
    });
    // The signature, `postUpdates` and `pageCids` take less than the 4 KiB that are left for them.
    const inlineBytes = Math.min(pageBytes, MIB - Buffer.byteLength(JSON.stringify(rest)) - 4096);
    const pages = paginate(this.#list('posts', threads), { ...paging, inlineBytes });
    const record = (folders: Record<string, string>) => {
      this.#updatedAt = later(this.#updatedAt);
      const fields = {
        ...clean({ ...rest, postUpdates: folders, updatedAt: this.#updatedAt }),
        ...(pages && { posts: pages }),
      };
      return tampered(signAsIs(tampered(fields, tamper.record), signer), tamper.signedRecord);
    };
    return { files, postUpdates, record };
  }

  #list(scope: Scope, siblings: Post[]) {
    const sorts = this.#board.config.settings.pages?.[scope] ?? DEFAULT_PAGES[scope];
    return siblings.length === 0 ? [] : sorts.map((sort) => list(sort, scope, siblings));
  }

  /**
   * The `author` of a post's update. An alias's karma and history are counted apart, so that they reveal nothing of the
   * real author.
   */
  #author(post: Post, among: Post[]): Fields {
    const written = among.filter((other) => other.author === post.author && other.alias === post.alias);
    return { community: this.#board.posts.standing(written) };
  }

  #update(post: Post, author: Fields, replies: Fields | undefined): Fields {
    const { tamper, signer } = this.#board;
    const counted = below(post).filter(counts);
    const children = post.children.filter(counts);
    const own = clean({
      cid: post.cid,
      upvoteCount: votesOf(post, 1),
      downvoteCount: votesOf(post, -1),
      replyCount: counted.length,
      childCount: children.length,
      lastChildCid: children.at(-1)?.cid,
      lastReplyTimestamp: counted.length > 0 ? Math.max(...counted.map(({ comment }) => comment.timestamp)) : undefined,
      number: post.number,
      postNumber: post.postNumber,
      author,
      protocolVersion: PROTOCOL_VERSION,
      ...post.marks,
      ...post.extra,
    });
    const { edit, cid } = post;
    const fields = tampered({ ...own, ...(edit && { edit }), ...(replies && { replies }) }, tamper.update, cid);
    const said = JSON.stringify(fields);
    let signed = this.#signed.get(post);
    if (signed?.said !== said) {
      const updatedAt = later(signed?.updatedAt);
      signed = { said, updatedAt, update: signAsIs({ updatedAt, ...fields }, signer) };
      this.#signed.set(post, signed);
    }
    return tampered(signed.update, tamper.signedUpdate, cid);
  }
}
