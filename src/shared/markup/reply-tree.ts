import type { Post } from '../model/post';
import type { TreeRow } from '../model/watching';
import { linkPosts } from './post-links';

/** A post with the replies that stand under it. The opening post's is the root, and is its own parent. */
class Branch {
  readonly children: Branch[] = [];
  readonly depth: number;
  readonly #parent: Branch;
  /** An ancestor, chosen so that any other is reached in a logarithmic number of steps (a skew-binary jump pointer). */
  readonly #shortcut: Branch;
  readonly id: string;
  readonly index: number;

  constructor(id: string, index: number, parent?: Branch) {
    this.id = id;
    this.index = index;
    this.depth = parent ? parent.depth + 1 : -1;
    this.#parent = this.#shortcut = parent ?? this;
    if (!parent) return;
    parent.children.push(this);
    const [near, far] = [parent.#shortcut, parent.#shortcut.#shortcut];
    if (parent.depth - near.depth === near.depth - far.depth) this.#shortcut = far;
  }

  holds(other: Branch): boolean {
    let at = other;
    while (at.depth > this.depth) at = at.#shortcut.depth >= this.depth ? at.#shortcut : at.#parent;
    return at === this;
  }
}

/**
 * A thread's replies in the order of their tree. A reply stands under the latest earlier reply that it quotes, if all
 * else that it quotes is above that one in the same branch. One that answers several branches belongs to none, and
 * stays at the top level. This is 4chan X's rule.
 */
export function replyTree(posts: readonly Post[]): TreeRow[] {
  const [op, ...replies] = linkPosts(posts);
  if (!op) return [];
  const root = new Branch(op.post.id, -1);
  // Only earlier replies are in this map when a reply is placed, so a quote of a later one cannot make a cycle.
  const branches = new Map<string, Branch>();
  for (const [index, { post, links }] of replies.entries()) {
    const answered = [...links.quoted, ...links.unquoted].flatMap(({ id }) => branches.get(id) ?? []);
    const latest = answered.reduce((last, each) => (each.index > last.index ? each : last), root);
    branches.set(post.id, new Branch(post.id, index, answered.every((each) => each.holds(latest)) ? latest : root));
  }

  const rows: TreeRow[] = [];
  const waiting = root.children.toReversed();
  for (let branch = waiting.pop(); branch; branch = waiting.pop()) {
    rows.push({ id: branch.id, depth: branch.depth });
    for (const child of branch.children.toReversed()) waiting.push(child);
  }
  return rows;
}
