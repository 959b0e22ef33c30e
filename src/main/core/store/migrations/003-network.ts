export const network = `
ALTER TABLE posts ADD marks TEXT; -- PostMarks as JSON, with any claim to a role
ALTER TABLE boards ADD published_at INTEGER;
ALTER TABLE identities ADD name TEXT NOT NULL DEFAULT 'First identity';
ALTER TABLE identities ADD current INTEGER NOT NULL DEFAULT 0;
UPDATE threads SET replies_revision = '' WHERE replies_revision NOT NULL AND NOT gone;

-- What a name or a directory code last led to.
CREATE TABLE aliases (alias TEXT PRIMARY KEY, key TEXT NOT NULL, resolved_at INTEGER NOT NULL) STRICT, WITHOUT ROWID;
CREATE INDEX aliases_by_key ON aliases (key);

CREATE TABLE directory_files (name TEXT PRIMARY KEY, json TEXT NOT NULL, fetched_at INTEGER NOT NULL) STRICT;
CREATE TABLE subscriptions (id INTEGER PRIMARY KEY, address TEXT NOT NULL UNIQUE) STRICT;
`;
