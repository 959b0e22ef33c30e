import type { BoardRef } from '#shared/model/refs';
import type { NumberHolder, SiteThreads } from '../../store/site-threads';
import { postIdOf, type RawPost } from './answers';
import { postOfProof, wordsOf } from './saved-copies';

// On SQLite, and on MySQL after a restart, a site gives the number of its deleted newest post to the next one.

const reuseOf = ({ id }: NumberHolder): number => Number(id.split('-')[1] ?? 0);
const nextReuse = (holders: readonly NumberHolder[]): number => Math.max(-1, ...holders.map(reuseOf)) + 1;

function isSameReply({ thread, proof }: NumberHolder, raw: RawPost): boolean {
  if (thread !== String(raw.resto)) return false;
  const earlier = postOfProof(proof);
  if (!earlier || earlier.archive_copy) return true;
  if (!raw.shown_time || !earlier.shown_time) return raw.time <= earlier.time;
  // A page's times have no seconds, but these programs let nobody edit a post.
  const [before, now] = [wordsOf(earlier.com), wordsOf(raw.com)];
  const isSameText = Boolean(raw.shortened || earlier.shortened) || now.startsWith(before) || before.startsWith(now);
  const isSameFile = !raw.tim || !earlier.tim || raw.tim === earlier.tim;
  return raw.shown_time === earlier.shown_time && isSameText && isSameFile;
}

/** The post with an id that no other stored post has. An opening post's id is its thread's, so there the other gives way. */
export function withOwnId<Raw extends RawPost>(threads: SiteThreads, ref: BoardRef, raw: Raw): Raw {
  const holders = threads.holdersOf(ref, raw.no);
  if (raw.resto) {
    const same = holders.find((holder) => isSameReply(holder, raw));
    return { ...raw, reuse: (same ? reuseOf(same) : nextReuse(holders)) || undefined };
  }
  if (holders.some(({ id, thread }) => id === String(raw.no) && thread !== id)) {
    const reuse = nextReuse(holders);
    threads.renameReply(ref, String(raw.no), postIdOf({ no: raw.no, reuse }), reuse);
  }
  return { ...raw, reuse: undefined };
}
