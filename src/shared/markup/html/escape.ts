const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;', "'": '&#39;' };

/** Safe in text and in a quoted attribute. HTML has no way to write control characters, so they are replaced. */
export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']|(?![\t\n])\p{Cc}/gu, (character) => ESCAPES[character] ?? '\uFFFD');
}

/** `content` is HTML. An attribute that is `undefined` is left out. */
export function element(tag: string, attributes: Record<string, string | undefined>, content: string): string {
  const written = Object.entries(attributes).map(([name, value]) =>
    value === undefined ? '' : ` ${name}="${escapeHtml(value)}"`,
  );
  return `<${tag}${written.join('')}>${content}</${tag}>`;
}
