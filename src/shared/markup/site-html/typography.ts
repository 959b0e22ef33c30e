/** What vichan writes in place of what was typed. */
const REPLACED = [
  { entity: '&hellip;', character: '…', typed: '...' },
  { entity: '&larr;', character: '←', typed: '<--' },
  { entity: '&rarr;', character: '→', typed: '-->' },
  { entity: '&mdash;', character: '—', typed: '---' },
  { entity: '&ndash;', character: '–', typed: '--' },
];

/**
 * Makes the function that undoes vichan's typography in this post's formulas and code. vichan sends a character that
 * the poster typed as itself, so only those that the HTML has as entities are undone.
 */
export function typographyUndoer(html: string): (text: string) => string {
  // FoolFuuka, which keeps the newline after a `<br />`, writes every such character as an entity.
  const used = /<br \/>\r?\n/.test(html) ? [] : REPLACED.filter(({ entity }) => html.includes(entity));
  return (text) => used.reduce((undone, { character, typed }) => undone.replaceAll(character, typed), text);
}
