const revise = (row: 'new' | 'old'): string => `UPDATE saved_threads SET revision = random() & 0xFFFFFFFF
  WHERE thread_id IN (SELECT thread_id FROM attachments a JOIN posts p ON p.id = a.post_id WHERE a.media_id = ${row}.media_id)`;

export const apiClients = `
ALTER TABLE api_boards ADD alias TEXT; -- a second name that leads to the board
CREATE UNIQUE INDEX api_boards_by_alias ON api_boards (alias);

-- The API marks a file whose download has failed, so a failure's start and end are changes to its threads.
CREATE TRIGGER revise_failed AFTER UPDATE OF failure ON downloads WHEN (new.failure IS NULL) != (old.failure IS NULL)
  BEGIN ${revise('new')}; END;
CREATE TRIGGER revise_dropped AFTER DELETE ON downloads WHEN old.failure NOT NULL OR old.lost BEGIN ${revise('old')}; END;
`;
