export const seeding = `
ALTER TABLE boards ADD seeded INTEGER NOT NULL DEFAULT 0; -- whether this node keeps and relays it for its owner
`;
