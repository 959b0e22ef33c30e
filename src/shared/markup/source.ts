const LINE_END = /\n/g;

/** The text being parsed, with the searches that keep parsing linear. */
export class Source {
  readonly text: string;
  readonly #searches = new Map<RegExp, { from: number; found: number }>();
  readonly #lastMatches = new Map<RegExp, { limit: number; found: number }>();

  constructor(text: string) {
    this.text = text;
  }

  /** Tries a sticky pattern at exactly this position. */
  match(pattern: RegExp, at: number): RegExpExecArray | null {
    pattern.lastIndex = at;
    return pattern.exec(this.text);
  }

  /**
   * Where a global pattern next matches, or the text's length. The answer is remembered, so a thousand openers that
   * look for the same closer scan the text once.
   */
  find(pattern: RegExp, from: number): number {
    const last = this.#searches.get(pattern);
    if (last && last.from <= from && from <= last.found) return last.found;
    const found = this.match(pattern, from)?.index ?? this.text.length;
    this.#searches.set(pattern, { from, found });
    return found;
  }

  /**
   * The last match of a global pattern before `limit`. The caller knows that it matches at `from`. The answer is
   * cached.
   */
  findLast(pattern: RegExp, from: number, limit: number): number {
    const known = this.#lastMatches.get(pattern);
    if (known?.limit === limit) return known.found;
    let found = from;
    for (let match = this.match(pattern, from); match && match.index < limit; match = this.match(pattern, found + 1))
      found = match.index;
    this.#lastMatches.set(pattern, { limit, found });
    return found;
  }

  lineEnd(from: number): number {
    return this.find(LINE_END, from);
  }

  startsLine(at: number): boolean {
    return at === 0 || this.text[at - 1] === '\n';
  }
}
