export const replyTrees = `
-- A thread's replies as they were last sorted into a tree. Those that have come since have no row.
CREATE TABLE tree_rows (
  post_id INTEGER PRIMARY KEY REFERENCES posts ON DELETE CASCADE,
  thread_id INTEGER NOT NULL,
  position INTEGER NOT NULL,
  depth INTEGER NOT NULL
) STRICT;
CREATE INDEX tree_rows_in_order ON tree_rows (thread_id, position);
`;
