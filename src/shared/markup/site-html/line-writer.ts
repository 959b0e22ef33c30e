import type { Mark } from './marks';

/**
 * Collects marks, and decides where lines end. A `<br>` always ends one. The edge of a block and a newline in the HTML
 * end one only between two pieces of content, so they add nothing to a `<br>` or to each other.
 */
export class LineWriter {
  readonly marks: Mark[] = [];
  /** The last text on the current line. */
  before = '';
  /** The line ends since the last content. The start of a post needs none. */
  #ended = Infinity;
  #owed = 0;
  /** Whether nothing has come since a block's edge. White space there only lays out the HTML. */
  #isAtEdge = true;
  #prefix = '';
  /** The place for line ends and a prefix: before the wrappers that have opened since the last content. */
  #opening: Mark[] = [];

  text(text: string): void {
    if (this.#isAtEdge && /^[ \t\n]*$/.test(text)) return;
    const lines = (this.#isAtEdge ? text.replace(/^[ \t]*\n[ \t\n]*/, '') : text).split('\n');
    for (const [index, line] of lines.entries()) {
      if (index > 0) this.#owed++;
      // A line of spaces is the indentation of the tag that follows.
      if (index > 0 && index === lines.length - 1 && /^[ \t]*$/.test(line)) break;
      if (line) this.content(line);
    }
  }

  content(mark: Mark): void {
    const lead = '\n'.repeat(Math.max(0, this.#owed - this.#ended)) + this.#prefix;
    this.#flush(lead);
    this.marks.push(mark);
    this.before = typeof mark === 'string' ? mark : '';
    this.#ended = this.#owed = 0;
    this.#isAtEdge = false;
    this.#prefix = '';
  }

  open(mark: Mark): void {
    this.#opening.push(mark);
  }

  /** A wrapper with nothing in it is dropped. */
  close(mark: Mark): void {
    if (!this.#opening.pop()) this.marks.push(mark);
  }

  lineBreak(): void {
    this.#flush('');
    this.marks.push('\n');
    this.before = '';
    this.#ended++;
    this.#owed = 0;
    this.#isAtEdge = false;
  }

  /** With `lineEnds` of 2, an empty line parts the content on either side. */
  edge(lineEnds = 1): void {
    this.#owed = Math.max(Math.min(this.#owed, this.#isAtEdge ? 2 : 1), lineEnds);
    this.#isAtEdge = true;
    this.before = '';
  }

  /** Ends the current line, as a `<br>` would, unless it is empty. */
  finishLine(): void {
    if (this.#ended === 0) this.lineBreak();
    this.#isAtEdge = true;
  }

  /** Sets what is written before the next content, if any comes: a list's bullet, or the gap between two cells. */
  setPrefix(prefix: string): void {
    this.#prefix = prefix;
  }

  #flush(lead: string): void {
    if (lead) this.marks.push(lead);
    this.marks.push(...this.#opening.splice(0));
  }
}
