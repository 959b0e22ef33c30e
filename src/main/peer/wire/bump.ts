import { whyHidden, type Visibility } from './why-hidden';

export const BUMP_PLUGIN = '@pkcprotocol/active-page-sort';

/** What a board declares about its bump order. */
export interface BumpRules {
  /** A reply with one of these as a whole line does not bump its thread. */
  keywords: ReadonlySet<string>;
  /** How many replies can bump a thread. */
  limit?: number;
}

/** Takes the sort's options `noBumpKeywords` and `bumpLimit`. */
export function parseBumpRules(keywords: string = '', limit?: string): BumpRules {
  return {
    keywords: new Set(keywords.split(',').flatMap((word) => word.trim() || [])),
    limit: Number(limit) > 0 ? Number(limit) : undefined,
  };
}

export interface BumpingReply extends Visibility {
  id: string;
  number?: number | undefined;
  parent?: string | undefined;
  timestamp: number;
  /** The text as first posted, which only rules with keywords need. */
  text?: string | undefined;
}

/** The replies that pkc-js 0.0.23 counts: those that are shown, and under no hidden reply. Parents come first. */
export function countedReplies<Reply extends BumpingReply>(thread: string, replies: readonly Reply[]): Reply[] {
  const shown = Map.groupBy(
    replies.filter((reply) => whyHidden(reply) === undefined),
    ({ parent }) => parent,
  );
  // A chain of replies may be thousands deep, so this does not recurse. Each list is taken once, so a loop ends too.
  const counted: Reply[] = [];
  const parents = [thread];
  for (const parent of parents) {
    for (const reply of shown.get(parent) ?? []) {
      counted.push(reply);
      parents.push(reply.id);
    }
    shown.delete(parent);
  }
  return counted;
}

/**
 * The replies that bump on a board with sage or a bump limit. A hidden reply is skipped, but not the replies under it.
 * A saged reply does not bump, but counts towards the limit.
 */
function bumpingUnder({ keywords, limit }: BumpRules, replies: readonly BumpingReply[]): BumpingReply[] {
  return replies
    .filter((reply) => whyHidden(reply) === undefined)
    .sort((a, b) => a.timestamp - b.timestamp || (a.id < b.id ? -1 : 1))
    .slice(0, limit)
    .filter(({ text = '' }) => !text.split(/\r?(?:\n|$)/).some((line) => keywords.has(line)));
}

/** With a `place`, a thread ranks as if a reply with that date and number had bumped it. */
type Opening = Pick<BumpingReply, 'id' | 'timestamp' | 'number'> & { place?: [number, number] | undefined };

/**
 * When a thread was last bumped, given all its replies, and the highest number of a post that bumped it, which breaks
 * ties. The publisher, the catalog and the manager all rank threads by this.
 */
export function bumpRank(
  thread: Opening,
  replies: readonly BumpingReply[],
  rules: BumpRules | undefined,
): [timestamp: number, number: number] {
  const bumping =
    rules?.keywords.size || rules?.limit ? bumpingUnder(rules, replies) : countedReplies(thread.id, replies);
  const [placedAt, placedNumber] = thread.place ?? [0, 0];
  return [
    bumping.reduce((latest, { timestamp }) => Math.max(latest, timestamp), Math.max(thread.timestamp, placedAt)),
    bumping.reduce((highest, { number = 0 }) => Math.max(highest, number), Math.max(thread.number ?? 0, placedNumber)),
  ];
}

export function lastBump(thread: Opening, replies: readonly BumpingReply[], rules: BumpRules | undefined): number {
  return bumpRank(thread, replies, rules)[0];
}
