const REVISE = 'UPDATE saved_threads SET revision = random() & 0xFFFFFFFF WHERE thread_id';
const threadOf = (part: 'new' | 'old'): string => `(SELECT thread_id FROM posts p JOIN boards b ON b.id = p.board_id
  WHERE (b.site, b.key, p.key) = (${part}.site, ${part}.board, ${part}.post))`;

export const api = `
-- Different after each change to what a saved thread shows. It is random, so that saving it anew repeats none.
ALTER TABLE saved_threads ADD revision INTEGER NOT NULL DEFAULT 0;
CREATE TRIGGER revise_stale AFTER UPDATE OF stale ON saved_threads WHEN new.stale BEGIN ${REVISE} = new.thread_id; END;
CREATE TRIGGER revise_gone AFTER UPDATE OF gone ON threads WHEN new.gone != old.gone BEGIN ${REVISE} = new.id; END;
CREATE TRIGGER revise_hidden AFTER INSERT ON hidden_parts BEGIN ${REVISE} = ${threadOf('new')}; END;
CREATE TRIGGER revise_shown AFTER DELETE ON hidden_parts BEGIN ${REVISE} = ${threadOf('old')}; END;

-- What the API has told its clients. They remember it, so it outlives the threads.

CREATE TABLE api_boards (name TEXT PRIMARY KEY, site TEXT NOT NULL, board TEXT NOT NULL, UNIQUE (site, board)) STRICT;

CREATE TABLE api_files (
  board_name TEXT NOT NULL,
  tim INTEGER NOT NULL,
  post TEXT NOT NULL,
  media_id TEXT NOT NULL,
  PRIMARY KEY (board_name, tim),
  UNIQUE (board_name, post, media_id)
) STRICT, WITHOUT ROWID;

CREATE TABLE api_dates (resource TEXT PRIMARY KEY, version TEXT NOT NULL, modified INTEGER NOT NULL) STRICT, WITHOUT ROWID;
`;
