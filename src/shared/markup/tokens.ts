export type Token =
  | { type: 'text'; text: string }
  | { type: 'break' }
  /** Its first child starts with the `>`. */
  | { type: 'greentext'; children: Token[] }
  | { type: 'quote'; text: string; number: number; board?: string };
