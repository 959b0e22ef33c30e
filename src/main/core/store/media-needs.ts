// SQL for how much of a file the saved threads need, as a position in `MEDIA_LEVELS`.

/** The need of the attachment `a` in the saved thread `s`. Only pictures have thumbnails. */
export const NEED_OF_ATTACHMENT = `iif((a.kind = 'link' AND a.download IS NOT 1) OR (s.media = 1 AND a.kind != 'image')
  OR a.media_id IN (SELECT id FROM blocked_media), 0, s.media)`;

/** The greatest need for a media id among all saved threads. `id` is an SQL expression. */
export function needOfId(id: string): string {
  return `(SELECT coalesce(max(${NEED_OF_ATTACHMENT}), 0)
    FROM attachments a CROSS JOIN posts p ON p.id = a.post_id CROSS JOIN saved_threads s ON s.thread_id = p.thread_id
    WHERE a.media_id = ${id})`;
}

/** The need of the stored file `f`. A file linked as a picture that turns out not to be one is needed whole. */
export const NEED_OF_FILE = `(SELECT min(2, coalesce(max(${needOfId('m.id')}), 0) * iif(f.kind = 'image', 1, 2))
  FROM media_ids m WHERE m.hash = f.hash)`;

/** How much of the file is stored under a media id: 0 for nothing, 1 for the thumbnail, 2 for the original. */
export function heldOfId(id: string): string {
  return `coalesce((SELECT 1 + has_original FROM media_ids JOIN media_files USING (hash) WHERE id = ${id}), 0)`;
}

/** Whether a draft, a dump or an unsent post has the file `f`. */
export const IS_IN_DRAFT = `EXISTS (SELECT 1 FROM media_ids m WHERE m.hash = f.hash AND (
  EXISTS (SELECT 1 FROM drafts WHERE instr(draft, m.id)) OR EXISTS (SELECT 1 FROM outbox WHERE instr(entry, m.id))
  OR EXISTS (SELECT 1 FROM dumps WHERE instr(dump, m.id))))`;

/** The hashes of the files that the thread `@threadId` links to. */
export const HASHES_OF_THREAD = `(SELECT hash FROM posts p JOIN attachments a ON a.post_id = p.id
  JOIN media_ids m ON m.id = a.media_id WHERE p.thread_id = @threadId)`;
