import { FiveleafError, messageOf } from '#shared/model/errors';
import type { ThreadRef } from '#shared/model/refs';
import type { PostRecord, ThreadRecord } from '#common/records';
import type { Sites, Verifier } from '../../sites/site';
import type { Manifest } from '../manifest';

/** A thread as the records in a manifest give it. Nothing else in the manifest is trusted. */
export interface VerifiedThread {
  ref: ThreadRef;
  thread: ThreadRecord;
  replies: PostRecord[];
  /** False if its site signs nothing, so that the records were only read. */
  isSigned: boolean;
  /** One sentence for each post that is not what it claims to be. */
  rejected: string[];
}

export function verifierOf(sites: Sites, ref: ThreadRef): Verifier {
  try {
    return sites.of(ref).verifier;
  } catch (error) {
    throw new FiveleafError('unsupported', `The manifest names no thread that can be verified. ${messageOf(error)}`);
  }
}

/** Serializes a record. One that is nested too deeply to serialize counts as missing, and loses only its post. */
function proofOf(record: unknown): string {
  try {
    return JSON.stringify(record ?? null);
  } catch {
    return 'null';
  }
}

export async function verifyThread(
  sites: Sites,
  { site, board, thread: key, posts: claims }: Manifest,
): Promise<VerifiedThread> {
  const ref = { site, board, thread: key };
  const verifier = verifierOf(sites, ref);
  const isSigned = verifier.proves;
  const results = await verifier.posts(
    ref,
    claims.map(({ record }) => proofOf(record)),
  );
  const replies = new Map<string, PostRecord>();
  const rejected: string[] = [];
  let thread: ThreadRecord | undefined;
  let asPosted: PostRecord | undefined;
  for (const [index, { id, number, removedBy, kept }] of claims.entries()) {
    const result = results[index] ?? { fault: 'it was not checked' };
    if ('fault' in result) {
      asPosted ??= result.asPosted;
      rejected.push(
        result.asPosted
          ? `What the board says about the opening post has been altered: ${result.fault}. It is shown as first posted.`
          : `Post No.${number ?? '?'} (${id}) ${isSigned ? 'has been altered' : 'cannot be read'}, and is left out: ${result.fault}.`,
      );
      continue;
    }
    const { opens } = result;
    const signed = (kept && result.kept) || result.post;
    // A post's removal cannot be signed. Trusting the manifest on it only collapses the post.
    const post: PostRecord =
      removedBy && !signed.removal ? { ...signed, removal: { by: removedBy, kept: true } } : signed;
    if (opens) thread = { ...opens, op: post };
    else replies.set(post.id, post);
  }
  // An opening post's update embeds its replies, so an altered reply invalidates the update too. Any genuine reply
  // still shows that the board had the thread, and the thread's id is a hash of what its opening post said.
  if (!thread && asPosted && replies.size > 0) {
    const bumpedAt = [...replies.values()]
      .filter(({ removal, sage }) => !removal && !sage)
      .reduce((latest, { timestamp }) => Math.max(latest, timestamp), asPosted.timestamp);
    thread = { op: asPosted, replyCount: replies.size, bumpedAt, pinned: false, locked: false, archived: false };
  }
  if (thread) return { ref, thread, replies: [...replies.values()], isSigned, rejected };
  const [first] = results;
  const fault = first && 'fault' in first ? first.fault : 'it is missing';
  if (!isSigned) throw new FiveleafError('unsupported', `The opening post cannot be read: ${fault}.`);
  throw new FiveleafError(
    'bad-signature',
    `The opening post has been altered, so the thread is not genuine: ${fault}.`,
  );
}
