import { addressOfPublicKey } from '../../wire/signature';
import type { BoardTables } from '../internals';

// What pkc-js's tables say about one post, apart from its replies.

/** The latest value that a moderator has given to each field, and the reason for one that is in force. */
export interface Marks {
  spoiler?: boolean;
  nsfw?: boolean;
  pinned?: boolean;
  locked?: boolean;
  archived?: boolean;
  removed?: boolean;
  approved?: boolean;
  reason?: string;
  flairs?: unknown;
}

const MARKS = ['spoiler', 'nsfw', 'pinned', 'locked', 'archived', 'removed', 'approved', 'flairs'] as const;
/** An update has one reason. It is that of the first of these that is in force and was given one. */
const REASONED = [
  'removed',
  'approved',
  'archived',
  'locked',
  'pinned',
  'spoiler',
  'nsfw',
  'author',
  'flairs',
] as const;

export interface PostState {
  /** The address of the key that signed the stored post, and that of its real author. They differ under an alias. */
  signer: string;
  poster: string;
  /** The key that the post was written to. */
  board: string | null;
  timestamp: number;
  number: number | null;
  postNumber: number | null;
  isQueued: number;
  upvotes: number;
  downvotes: number;
}

const STATE = `SELECT c.authorSignerAddress AS signer, a.originalAuthorPublicKey AS poster, c.communityPublicKey AS board,
    c.timestamp, c.number, c.postNumber, c.pendingApproval IS 1 AS isQueued,
    (SELECT count(*) FROM votes WHERE commentCid = c.cid AND vote = 1) AS upvotes,
    (SELECT count(*) FROM votes WHERE commentCid = c.cid AND vote = -1) AS downvotes
  FROM comments c LEFT JOIN pseudonymityAliases a ON a.commentCid = c.cid WHERE c.cid = ?`;

export function stateOf({ _db: db }: BoardTables, cid: string): PostState | undefined {
  const row = db.prepare<[string], PostState>(STATE).get(cid);
  return row && { ...row, poster: row.poster ? addressOfPublicKey(row.poster) : row.signer };
}

function latestOf<Fields>(jsons: readonly string[], names: readonly (keyof Fields & string)[]): Fields {
  const entries = jsons.flatMap((json) => {
    const fields = JSON.parse(json) as Fields;
    return names.flatMap((name) => (fields[name] == null ? [] : [[name, fields[name]]]));
  });
  return Object.fromEntries(entries) as Fields;
}

type Given = Marks & { author?: { banExpiresAt?: number } };

function isInForce(given: Given, name: (typeof REASONED)[number]): boolean {
  if (name === 'author') return (given.author?.banExpiresAt ?? Infinity) > 1;
  return name === 'approved' ? given.approved === false : Boolean(given[name]);
}

/** pkc-js publishes the latest reason, so a ban's would replace a removal's, and an unlocked thread keep its lock's. */
function reasonIn(jsons: readonly string[]): string | undefined {
  const all = jsons.map((json) => JSON.parse(json) as Given);
  for (const name of REASONED) {
    const latest = all.findLast((given) => given[name] != null);
    // A hidden post's reason reads as the reason for hiding it, so no other may stand in.
    if (latest && isInForce(latest, name) && (latest.reason || name === 'removed' || name === 'approved'))
      return latest.reason;
  }
  return undefined;
}

export function marksOf({ _db: db }: BoardTables, cid: string): Marks {
  const sql = 'SELECT commentModeration FROM commentModerations WHERE commentCid = ? ORDER BY rowid';
  const jsons = db.prepare<[string], string>(sql).pluck().all(cid);
  const reason = reasonIn(jsons);
  return { ...latestOf<Marks>(jsons, MARKS), ...(reason && { reason }) };
}

export interface Standing {
  postScore: number;
  replyScore: number;
  firstCommentTimestamp: number;
  banExpiresAt?: number;
  flairs?: unknown;
}

const HISTORY = `SELECT total(iif(depth = 0, vote, 0)) AS postScore, total(iif(depth = 0, 0, vote)) AS replyScore,
    (SELECT timestamp FROM comments WHERE authorSignerAddress = @signer ORDER BY rowid LIMIT 1) AS firstCommentTimestamp
  FROM comments CROSS JOIN votes ON commentCid = cid WHERE comments.authorSignerAddress = @signer`;
/** Once a poster's own key is on a post, a sanction shows only under the key that earned it, or it would link the two. */
const SANCTIONS = `SELECT commentModeration -> '$.author' AS author FROM commentModerations
  WHERE targetAuthorSignerAddress IN (@signer, @poster) AND json_type(commentModeration, '$.author') = 'object'
    AND (NOT EXISTS (SELECT 1 FROM comments WHERE authorSignerAddress = @poster)
      OR @signer = coalesce((SELECT authorSignerAddress FROM comments WHERE cid = commentCid), @poster))
  ORDER BY rowid`;

/** Scores and age go by the signing key alone, so that they link no alias to its author's other posts. */
export function standingOf({ _db: db }: BoardTables, { signer, poster }: PostState): Standing {
  const history = db.prepare<[object], Standing>(HISTORY).get({ signer }) as Standing;
  const sanctions = db.prepare<[object], string>(SANCTIONS).pluck().all({ signer, poster });
  const { banExpiresAt, flairs } = latestOf<Standing>(sanctions, ['banExpiresAt', 'flairs']);
  return { ...history, banExpiresAt: banExpiresAt || undefined, flairs };
}

/** The posts that a moderator rejected with a reason, which keeps them, no later than `before`. */
export function rejectedBefore({ _db: db }: BoardTables, before: number): string[] {
  const sql = `SELECT cid FROM fiveleaf_updates WHERE isRejected AND ? >= (
    SELECT min(m.timestamp) FROM commentModerations m WHERE commentCid = cid AND commentModeration ->> '$.approved' = 0)`;
  return db.prepare<[number], string>(sql).pluck().all(before);
}
