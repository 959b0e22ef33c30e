export const initial = `
CREATE TABLE settings (name TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;

CREATE TABLE identities (
  id INTEGER PRIMARY KEY,
  private_key TEXT NOT NULL, -- an Ed25519 seed in base64
  created_at INTEGER NOT NULL
) STRICT;

CREATE TABLE boards (
  id INTEGER PRIMARY KEY,
  site TEXT NOT NULL,
  key TEXT NOT NULL,
  details TEXT, -- BoardDetails as JSON
  read_at INTEGER,
  listed INTEGER NOT NULL DEFAULT 1,
  hosted INTEGER NOT NULL DEFAULT 0,
  stopped INTEGER NOT NULL DEFAULT 0,
  keep_files INTEGER NOT NULL DEFAULT 1,
  UNIQUE (site, key)
) STRICT;

CREATE TABLE threads (
  id INTEGER PRIMARY KEY,
  board_id INTEGER NOT NULL REFERENCES boards ON DELETE CASCADE,
  key TEXT NOT NULL, -- the key of its opening post
  reply_count INTEGER NOT NULL,
  bumped_at INTEGER NOT NULL,
  pinned INTEGER NOT NULL,
  locked INTEGER NOT NULL,
  archived INTEGER NOT NULL,
  gone INTEGER NOT NULL DEFAULT 0,
  replies_revision TEXT, -- null until every reply has been read
  UNIQUE (board_id, key)
) STRICT;
CREATE INDEX threads_listed ON threads (board_id) WHERE NOT gone;

CREATE TABLE posts (
  id INTEGER PRIMARY KEY,
  board_id INTEGER NOT NULL REFERENCES boards ON DELETE CASCADE,
  thread_id INTEGER NOT NULL REFERENCES threads ON DELETE CASCADE,
  key TEXT NOT NULL,
  number INTEGER,
  timestamp INTEGER NOT NULL,
  subject TEXT,
  name TEXT,
  role TEXT,
  text TEXT NOT NULL,
  replies_to TEXT NOT NULL, -- post keys as JSON
  removed_by TEXT,
  removal_reason TEXT,
  digest TEXT NOT NULL, -- of the record, so that an unchanged post is not written again
  expected_until INTEGER, -- set while the board has accepted the post but not yet listed it
  UNIQUE (board_id, key)
) STRICT;
CREATE INDEX posts_by_thread ON posts (thread_id, number);
CREATE INDEX posts_by_number ON posts (board_id, number);

CREATE TABLE attachments (
  post_id INTEGER NOT NULL REFERENCES posts ON DELETE CASCADE,
  position INTEGER NOT NULL,
  media_id TEXT NOT NULL,
  url TEXT NOT NULL,
  name TEXT NOT NULL,
  kind TEXT NOT NULL,
  spoiler INTEGER NOT NULL,
  width INTEGER,
  height INTEGER,
  PRIMARY KEY (post_id, position)
) STRICT, WITHOUT ROWID;
CREATE INDEX attachments_by_media ON attachments (media_id);

CREATE TABLE media_files (
  hash TEXT PRIMARY KEY, -- SHA-256 in hex
  kind TEXT NOT NULL,
  mime TEXT NOT NULL,
  extension TEXT NOT NULL,
  bytes INTEGER NOT NULL,
  width INTEGER,
  height INTEGER,
  stored_at INTEGER NOT NULL
) STRICT, WITHOUT ROWID;

-- Which file a link, or an upload, turned out to be.
CREATE TABLE media_ids (
  id TEXT PRIMARY KEY,
  hash TEXT NOT NULL REFERENCES media_files ON DELETE CASCADE
) STRICT, WITHOUT ROWID;
CREATE INDEX media_ids_by_hash ON media_ids (hash);

-- Links that a post has let go of, however that came about. Their files may no longer be needed.
CREATE TABLE released_media (id TEXT NOT NULL) STRICT;
CREATE TRIGGER release_media AFTER DELETE ON attachments BEGIN INSERT INTO released_media VALUES (old.media_id); END;

-- The tables below hold what the user made. They name boards in full, so no clearing of cached boards can touch them.

CREATE TABLE own_posts (
  site TEXT NOT NULL,
  board TEXT NOT NULL,
  post TEXT NOT NULL,
  thread TEXT NOT NULL,
  identity_id INTEGER NOT NULL REFERENCES identities,
  file_holder TEXT, -- under which its attached file is shared
  PRIMARY KEY (site, board, post)
) STRICT, WITHOUT ROWID;

CREATE TABLE drafts (
  site TEXT NOT NULL,
  board TEXT NOT NULL,
  thread TEXT NOT NULL, -- empty for a new thread
  draft TEXT NOT NULL, -- Draft as JSON
  updated_at INTEGER NOT NULL,
  PRIMARY KEY (site, board, thread)
) STRICT;

CREATE TABLE outbox (
  id INTEGER PRIMARY KEY,
  key TEXT NOT NULL UNIQUE,
  entry TEXT NOT NULL, -- OutboxEntry as JSON
  submission TEXT, -- Submission as JSON, once it has been made
  maybe_delivered INTEGER NOT NULL,
  hidden_until INTEGER
) STRICT;
`;
