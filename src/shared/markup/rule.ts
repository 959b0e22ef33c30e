import type { Token } from './tokens';

export interface Match {
  token: Token;
  /** Where the construct ends in the text. */
  end: number;
}

/** Recognises one construct at `start`, or declines. `parse` tokenizes a stretch that the construct holds. */
export type Rule = (text: string, start: number, parse: (start: number, end: number) => Token[]) => Match | undefined;

/** Rules in order of precedence. */
export type Dialect = readonly Rule[];
