// Text becomes terms here, for the index and for queries alike, so FTS5 never sees what a user typed.

export interface Term {
  text: string;
  start: number;
  end: number;
}

/** Terms that must follow one another. With `isPrefix`, the last one may go on. */
export interface Phrase {
  terms: string[];
  isPrefix: boolean;
}

/** Letters of scripts written without spaces, in which each character is a term and a word is a phrase. */
const UNSPACED = String.raw`[[\p{L}\p{N}]&&[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]]`;
/** Decomposed Hangul and half-width kana spell one character with several letters. */
const CONTINUATION = String.raw`[\p{M}\u1160-\u11FF\uFF9E\uFF9F]`;
const LETTER = String.raw`[[\p{L}\p{N}]--${UNSPACED}]`;
const TERM = new RegExp(
  String.raw`${UNSPACED}${CONTINUATION}*|${LETTER}[${LETTER}\p{M}]*(?:(?:\+\+|#)(?!\p{L}))?|\p{Extended_Pictographic}`,
  'gv',
);
const ACCENTS = /[\u0300-\u036F\u064B-\u065F\u0591-\u05C7\uFE00-\uFE0F]/g;
/** Plain spellings, as people type them, of letters that Unicode normalisation does not decompose. */
const PLAIN_FORMS: Record<string, string> = { ß: 'ss', æ: 'ae', œ: 'oe', ø: 'o', đ: 'd', ł: 'l', ı: 'i', ς: 'σ' };
const LONGEST_TERM = 64;
/** A shorter prefix would match a large part of the index. */
const SHORTEST_PREFIX = 3;

function fold(word: string): string {
  if (/^[!-~]+$/.test(word)) return word.toLowerCase();
  return word
    .normalize('NFKD')
    .toLowerCase()
    .replace(ACCENTS, '')
    .replace(/[^\P{ASCII}a-z0-9+#]/gu, '')
    .replace(/[ßæœøđłıς]/g, (letter) => PLAIN_FORMS[letter] ?? letter)
    .normalize('NFC');
}

/** Splits text into terms without case, accents or punctuation, except that `c`, `c++` and `c#` stay distinct. */
export function termsOf(text: string): Term[] {
  return Array.from(text.matchAll(TERM), ({ 0: word, index }) => ({
    text: fold(word.slice(0, LONGEST_TERM).toWellFormed()),
    start: index,
    end: index + word.length,
  })).filter((term) => term.text !== '');
}

/** Any text is a query: words in quotes are a phrase, a word may end in `*`, and all must be found. */
export function parseQuery(query: string): Phrase[] {
  return Array.from(query.matchAll(/["“”„「」]([^"“”„「」]*)["“”„「」]|[^\s"“”„「」]+/g), ([whole, quoted]) => {
    const terms = termsOf(quoted ?? whole).map(({ text }) => text);
    return { terms, isPrefix: whole.endsWith('*') && (terms.at(-1)?.length ?? 0) >= SHORTEST_PREFIX };
  }).filter(({ terms }) => terms.length > 0);
}

/** Where the phrases are in the text, in order. */
export function findPhrases(text: string, phrases: readonly Phrase[]): { start: number; end: number }[] {
  const terms = termsOf(text);
  const isAt = ({ terms: wanted, isPrefix }: Phrase, first: number): boolean =>
    wanted.every((word, offset) => {
      const found = terms[first + offset]?.text;
      return isPrefix && offset === wanted.length - 1 ? found?.startsWith(word) : found === word;
    });
  return terms.flatMap(({ start }, first) =>
    phrases
      .filter((phrase) => isAt(phrase, first))
      .map((phrase) => ({ start, end: terms[first + phrase.terms.length - 1]?.end ?? start })),
  );
}
