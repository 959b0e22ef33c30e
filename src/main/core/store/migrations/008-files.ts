export const files = `
-- Whether a link names a file that is saved and never shown. It is null until \`sortEarlierLinks\` has judged it.
ALTER TABLE attachments ADD download INTEGER DEFAULT 0;
UPDATE attachments SET download = NULL WHERE kind = 'link';
CREATE INDEX attachments_unsorted ON attachments (post_id) WHERE download IS NULL;

ALTER TABLE media_files ADD why_not_shown TEXT; -- for an opaque file that was linked as media
ALTER TABLE media_ids ADD differs TEXT; -- 'import' or 'site': the source of a file that is not as its post states
ALTER TABLE saved_threads ADD not_shown INTEGER NOT NULL DEFAULT 0; -- how many of its files are for download only
`;
