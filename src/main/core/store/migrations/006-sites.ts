export const sites = `
ALTER TABLE attachments ADD claims TEXT; -- as JSON: its size, its MD5, or that it was deleted
ALTER TABLE threads ADD stated_files INTEGER NOT NULL DEFAULT 0; -- how many its site says the replies have
ALTER TABLE saved_threads ADD checked_at INTEGER; -- when it was last read by itself

-- A site that is not added is never contacted. It is listed for the sake of what is saved of it.
CREATE TABLE sites (id TEXT PRIMARY KEY, config TEXT NOT NULL, added INTEGER NOT NULL) STRICT; -- SiteConfig as JSON

-- On disk, so that one command after another is as polite as one that keeps running.
CREATE TABLE site_requests (
  site TEXT NOT NULL,
  path TEXT NOT NULL,
  asked_at INTEGER NOT NULL, -- in milliseconds
  stored TEXT, -- present if the answer was stored: what lets the next request be conditional
  PRIMARY KEY (site, path)
) STRICT, WITHOUT ROWID;
`;
