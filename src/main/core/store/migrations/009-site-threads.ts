export const siteThreads = `
ALTER TABLE threads ADD listed_as TEXT; -- what its web site's list said of it when it was last read
ALTER TABLE threads ADD rolled_below INTEGER; -- replies with lower numbers rolled off its cap, and were not deleted
ALTER TABLE saved_boards ADD archive_from INTEGER; -- threads with higher numbers are saved from the site's archive too
`;
