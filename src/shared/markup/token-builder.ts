import type { Source } from './source';
import type { Token } from '../model/tokens';

/** The deepest nesting of markup. An opening tag that is nested deeper stays plain text. */
export const MAX_DEPTH = 16;

/** A construct with an opener and a closer, and other markup between them. */
export interface Holder {
  /** A global pattern. Holders that share one are closed by the same tag. */
  closer: RegExp;
  wrap(children: Token[]): Token;
  oneLine?: boolean;
  /** No other holder's closer can end this holder. A spoiler cut short would give away what it hides. */
  firm?: boolean;
}

interface Frame {
  holder: Holder;
  /** The index of the holder's opener among the pieces. */
  piece: number;
  contentStart: number;
  /** The holder must close before this position. */
  limit: number;
}

const GREEN_LINE = Symbol('green line');
/** A string is plain text. */
type Piece = Token | string | typeof GREEN_LINE;

/** Joins neighbouring text, and wraps each green line: up to the next break at this level, or the level's end. */
function toTokens(pieces: readonly Piece[]): Token[] {
  const tokens: Token[] = [];
  let line = tokens;
  for (const piece of pieces) {
    if (piece === GREEN_LINE) {
      tokens.push({ type: 'greentext', children: (line = []) });
    } else if (typeof piece === 'string') {
      const last = line[line.length - 1];
      if (last?.type === 'text') last.text += piece;
      else line.push({ type: 'text', text: piece });
    } else {
      if (piece.type === 'break') line = tokens;
      line.push(piece);
    }
  }
  return tokens;
}

/**
 * Collects what the rules find, from left to right. An opener is kept as text until its closer comes, so one that
 * never closes needs no second pass. Whatever no rule takes is text too.
 */
export class TokenBuilder {
  readonly #source: Source;
  readonly #pieces: Piece[] = [];
  #frames: Frame[] = [];
  #textStart = 0;

  constructor(source: Source) {
    this.#source = source;
  }

  /** Puts a token in place of a stretch of the text. Returns `end`, as do `open` and `close` when they succeed. */
  add(token: Token, start: number, end: number): number {
    this.#takeText(start);
    this.#pieces.push(token);
    return (this.#textStart = end);
  }

  startGreenLine(at: number): void {
    this.#takeText(at);
    this.#pieces.push(GREEN_LINE);
  }

  /** Declines if there is no closer ahead, or the nesting is too deep. */
  open(holder: Holder, start: number, end: number): number | undefined {
    const source = this.#source;
    const limit = holder.oneLine ? source.lineEnd(end) : source.text.length;
    if (
      source.find(holder.closer, end) >= Math.min(limit, this.limitAt(start)) ||
      this.#live(start).length >= MAX_DEPTH
    )
      return undefined;
    this.#takeText(start);
    this.#frames.push({ holder, piece: this.#pieces.length, contentStart: end, limit });
    this.#takeText(end);
    return end;
  }

  /** Closes the innermost holder that has this closer. Those opened inside it and not closed stay text. */
  close(closer: RegExp, start: number, end: number): number | undefined {
    const frames = this.#live(start);
    const index = frames.findLastIndex(({ holder }) => holder.closer === closer || holder.firm);
    const frame = frames[index];
    if (frame?.holder.closer !== closer) return undefined;
    frames.length = index;
    // Empty tags would vanish, so they stay as typed.
    if (start === frame.contentStart) return end;
    this.#takeText(start);
    const children = toTokens(this.#pieces.splice(frame.piece).slice(1));
    return this.add(frame.holder.wrap(children), start, end);
  }

  /**
   * The position before which a construct that starts at `at` must close. One stray backquote could otherwise swallow
   * the last closer of the spoiler around it, and give the spoiler away.
   */
  limitAt(at: number): number {
    const source = this.#source;
    let limit = source.text.length;
    for (const frame of this.#live(at)) {
      if (frame.holder.firm)
        limit = Math.min(limit, source.findLast(frame.holder.closer, frame.contentStart, frame.limit));
    }
    return limit;
  }

  /** The holders that are open at this position, outermost first. */
  openAt(at: number): Holder[] {
    return this.#live(at).map(({ holder }) => holder);
  }

  finish(): Token[] {
    this.#takeText(this.#source.text.length);
    return toTokens(this.#pieces);
  }

  #live(at: number): Frame[] {
    if (this.#frames.some(({ limit }) => limit <= at)) this.#frames = this.#frames.filter(({ limit }) => limit > at);
    return this.#frames;
  }

  #takeText(upTo: number): void {
    if (upTo > this.#textStart) this.#pieces.push(this.#source.text.slice(this.#textStart, upTo));
    this.#textStart = upTo;
  }
}
