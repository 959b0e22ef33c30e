const LONE_SURROGATE = /\p{Surrogate}/u;
const CONTEXT_CHARACTERS = 20;

/** Boards refuse half of a surrogate pair, which is what cutting a text in the middle of an emoji leaves. */
export function findBrokenText(fields: Record<string, string | undefined>): string | undefined {
  for (const [field, text = ''] of Object.entries(fields)) {
    const at = text.search(LONE_SURROGATE);
    if (at === -1) continue;
    const before = Array.from(text.slice(0, at)).slice(-CONTEXT_CHARACTERS).join('').trim();
    const where = before ? `after “${before}”` : 'at its start';
    return `The ${field} has half of an emoji or another character, ${where}. Delete it, or type it again.`;
  }
  return undefined;
}
