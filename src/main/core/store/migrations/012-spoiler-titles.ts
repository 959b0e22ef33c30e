/** Stored titles spelled a covered spoiler as its tag. One with a closing tag is a subject, which has no markup. */
export const spoilerTitles = `
UPDATE places SET title = replace(title, '[spoiler]', '▇▇▇▇') WHERE instr(title, '[/spoiler]') = 0;
`;
