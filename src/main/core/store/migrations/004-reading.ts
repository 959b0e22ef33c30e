export const reading = `
-- What the user has made of a thread. It names the thread in full, so it outlives the cached copy.
CREATE TABLE places (
  id INTEGER PRIMARY KEY,
  site TEXT NOT NULL,
  board TEXT NOT NULL,
  thread TEXT NOT NULL,
  title TEXT NOT NULL DEFAULT '',
  ended TEXT, -- 'archived' or 'gone', as last seen
  watched INTEGER, -- 0 once the user has stopped watching
  watched_at INTEGER, -- these two in milliseconds
  visited_at INTEGER,
  anchor TEXT, -- Anchor as JSON
  UNIQUE (site, board, thread)
) STRICT;

-- By key, not as "up to number N": a purged post's number is handed out again.
CREATE TABLE seen_posts (
  place_id INTEGER NOT NULL REFERENCES places ON DELETE CASCADE,
  post TEXT NOT NULL,
  read INTEGER NOT NULL, -- 0 if it has only been announced
  PRIMARY KEY (place_id, post)
) STRICT, WITHOUT ROWID;

CREATE TABLE filters (id INTEGER PRIMARY KEY AUTOINCREMENT, rule TEXT NOT NULL, fault TEXT) STRICT; -- FilterRule as JSON
CREATE TABLE open_tabs (id INTEGER PRIMARY KEY CHECK (id = 1), tabs TEXT NOT NULL) STRICT; -- Tabs as JSON
`;
