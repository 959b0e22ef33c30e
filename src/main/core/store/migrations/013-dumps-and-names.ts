export const dumpsAndNames = `
CREATE TABLE dumps (
  id INTEGER PRIMARY KEY,
  key TEXT NOT NULL UNIQUE,
  dump TEXT NOT NULL -- Dump as JSON
) STRICT;

CREATE TABLE poster_names (
  identity TEXT NOT NULL, -- its address
  site TEXT NOT NULL,
  board TEXT NOT NULL,
  name TEXT NOT NULL, -- as typed, with any tripcode password
  PRIMARY KEY (identity, site, board)
) STRICT, WITHOUT ROWID;
`;
