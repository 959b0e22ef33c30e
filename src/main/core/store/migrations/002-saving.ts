export const saving = `
ALTER TABLE threads ADD bytes INTEGER NOT NULL DEFAULT 0; -- of its posts and their proofs
ALTER TABLE threads ADD used_at INTEGER NOT NULL DEFAULT 0;
ALTER TABLE posts ADD kept INTEGER NOT NULL DEFAULT 0; -- it was removed, and its saved content stays

-- The signed records behind a post, in its site's own form.
CREATE TABLE proofs (post_id INTEGER PRIMARY KEY REFERENCES posts ON DELETE CASCADE, proof TEXT NOT NULL) STRICT;
UPDATE threads AS t SET replies_revision = iif(replies_revision IS NULL, NULL, ''),
  bytes = (SELECT coalesce(sum(octet_length(text)), 0) FROM posts WHERE thread_id = t.id);

ALTER TABLE media_files RENAME stored_at TO used_at;
ALTER TABLE media_files ADD has_original INTEGER NOT NULL DEFAULT 1;
ALTER TABLE media_files ADD thumbnail_hash TEXT;
ALTER TABLE media_files ADD thumbnail_bytes INTEGER NOT NULL DEFAULT 0;
ALTER TABLE media_files ADD keep INTEGER NOT NULL DEFAULT 0; -- the media level that saved threads need of it
CREATE INDEX media_in_cache ON media_files (used_at) WHERE keep <= has_original;
ALTER TABLE media_ids ADD unproven INTEGER NOT NULL DEFAULT 0;

-- With no cascade, so that SQLite itself refuses to delete a saved thread along with cached ones.
CREATE TABLE saved_threads (
  thread_id INTEGER PRIMARY KEY REFERENCES threads,
  media INTEGER NOT NULL, -- 0 none, 1 thumbnails, 2 full
  note TEXT NOT NULL DEFAULT '',
  saved_at INTEGER NOT NULL,
  imported INTEGER NOT NULL DEFAULT 0,
  following INTEGER NOT NULL,
  stale INTEGER NOT NULL DEFAULT 1, -- the four counts below have to be made again
  posts INTEGER NOT NULL DEFAULT 0,
  files INTEGER NOT NULL DEFAULT 0,
  missing INTEGER NOT NULL DEFAULT 0,
  media_bytes INTEGER NOT NULL DEFAULT 0
) STRICT;
CREATE INDEX saved_following ON saved_threads (thread_id) WHERE following;
CREATE INDEX saved_stale ON saved_threads (thread_id) WHERE stale;

CREATE TABLE saved_boards (board_id INTEGER PRIMARY KEY REFERENCES boards ON DELETE CASCADE, media INTEGER NOT NULL) STRICT;

-- Threads that the user deleted from the library, which nothing but the user may save again.
CREATE TABLE skipped_threads (
  board_id INTEGER NOT NULL REFERENCES boards ON DELETE CASCADE,
  key TEXT NOT NULL,
  PRIMARY KEY (board_id, key)
) STRICT, WITHOUT ROWID;

CREATE TABLE downloads (
  media_id TEXT PRIMARY KEY,
  failures INTEGER NOT NULL DEFAULT 0,
  due_at INTEGER DEFAULT 0, -- null once it has been given up
  failure TEXT,
  lost INTEGER NOT NULL DEFAULT 0 -- it had been stored, and a check found it damaged or gone
) STRICT, WITHOUT ROWID;
CREATE INDEX downloads_due ON downloads (due_at) WHERE due_at NOT NULL;

-- An id begins with its post's time, so the index gives hits in order of date, and a span of dates is a span of ids.
CREATE TABLE searchable (id INTEGER PRIMARY KEY, post_id INTEGER NOT NULL UNIQUE REFERENCES posts ON DELETE CASCADE) STRICT;
CREATE VIRTUAL TABLE search USING fts5(terms, board, content='', contentless_delete=1, tokenize="ascii tokenchars '+#'");
CREATE TRIGGER unindex AFTER DELETE ON searchable BEGIN DELETE FROM search WHERE rowid = old.id; END;

CREATE TABLE hidden_parts (
  site TEXT NOT NULL,
  board TEXT NOT NULL,
  post TEXT NOT NULL,
  part TEXT NOT NULL,
  PRIMARY KEY (site, board, post, part)
) STRICT, WITHOUT ROWID;

-- Each link that is known to lead to a blocked file, with that file's SHA-256.
CREATE TABLE blocked_media (id TEXT PRIMARY KEY, hash TEXT NOT NULL) STRICT, WITHOUT ROWID;
CREATE INDEX blocked_by_hash ON blocked_media (hash);
`;
