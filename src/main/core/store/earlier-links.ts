import { attachmentKind, parseFileLink } from '#shared/links/file-link';
import { isSiteId } from '#shared/links/site-address';
import { diskFaultOf } from '#shared/model/disk-faults';
import { isFile } from '#shared/model/post';
import type { ThreadRef } from '#shared/model/refs';
import type { Database } from './database';
import { NOT_IMPORTED, type SavedMedia } from './saved-media';
import type { SavedThreads } from './saved-threads';

interface UnsortedLink extends ThreadRef {
  threadId: number;
  postId: number;
  position: number;
  url: string;
  name: string;
  isSitesOwn: number;
}

const SELECT_UNSORTED = `
  SELECT b.site, b.key AS board, t.key AS thread, t.id AS threadId, a.post_id AS postId, a.position, a.url, a.name,
    a.claims ->> '$.bytes' NOT NULL OR instr(a.url, (s.config ->> '$.mediaUrl') || '/') IS 1 AS isSitesOwn
  FROM attachments a CROSS JOIN posts p ON p.id = a.post_id JOIN threads t ON t.id = p.thread_id
    JOIN boards b ON b.id = p.board_id LEFT JOIN sites s ON s.id = b.site
  WHERE a.download IS NULL`;

/** Judges one link as a new post's would be judged. Returns whether it names a file. */
function sortLink(db: Database, { site, postId, position, url, name, isSitesOwn }: UnsortedLink): boolean {
  const isOnSite = isSiteId(site);
  // On another imageboard, a link that is not the site's own file is an embed.
  const found = isOnSite && !isSitesOwn ? { kind: 'link' as const } : attachmentKind(url, isOnSite);
  db.run(
    'UPDATE attachments SET kind = @kind, download = @download, name = @name WHERE post_id = @postId AND position = @position',
    {
      postId,
      position,
      kind: found.kind,
      download: Number(found.download === true),
      name: isOnSite ? name : (parseFileLink(url)?.name ?? name),
    },
  );
  return isFile(found);
}

/** Finds the files among the attachments that 0.1.0 stored as mere links, and queues those of saved threads. */
export function sortEarlierLinks(db: Database, saved: SavedThreads, savedMedia: SavedMedia): void {
  const links = db.all<UnsortedLink>(SELECT_UNSORTED);
  if (links.length === 0) return;
  try {
    db.transaction(() => {
      const withFiles = new Map(links.filter((link) => sortLink(db, link)).map((link) => [link.threadId, link]));
      for (const [id, ref] of withFiles) {
        db.run('UPDATE saved_threads SET stale = 1 WHERE thread_id = @id', { id });
        savedMedia.request(id);
        if (saved.has(id) && isSiteId(ref.site) && !saved.isConfirmed(ref)) savedMedia.holdBack(id, NOT_IMPORTED);
      }
    });
  } catch (error) {
    // The data folder must open on a full disk. The links stay links until the next start.
    if (!diskFaultOf(error)) throw error;
  }
}
