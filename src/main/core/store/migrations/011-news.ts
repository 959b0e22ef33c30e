export const news = `
-- The keys of the threads that the board listed at the user's last look, as JSON. Null before the first look.
ALTER TABLE boards ADD seen_threads TEXT;

-- How many of the replies that the board counts were not stored when the user last read the thread.
ALTER TABLE places ADD passed_over INTEGER NOT NULL DEFAULT 0;
`;
