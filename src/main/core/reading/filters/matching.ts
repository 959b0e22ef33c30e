import { drawnText, fold, labelledAddresses, withoutInvisibles } from '#shared/markup/matched-text';
import type { FilterKind, FilterRule } from '#shared/model/filter';
import type { Post } from '#shared/model/post';
import { compileExpression, testEach } from './expression';

/** A post as the filters see it. Each part is computed only when a filter needs it. */
export class FilterInput {
  readonly post: Post;
  readonly #hashOf: (id: string) => string | undefined;
  #text: string | undefined;
  #folded: string | undefined;
  #readings: string[] | undefined;
  #hashes: (string | undefined)[] | undefined;

  constructor(post: Post, hashOf: (id: string) => string | undefined) {
    this.post = post;
    this.#hashOf = hashOf;
  }

  /** What the reader sees with every spoiler uncovered. */
  get text(): string {
    const { post } = this;
    return (this.#text ??= [
      drawnText(post, (words) => words),
      ...labelledAddresses(post),
      ...post.files.map(({ name }) => name),
    ]
      .filter(Boolean)
      .join('\n'));
  }

  /** A spoiler may be part of a word or stand against one, so a post that has one is read both ways. */
  get folded(): string {
    if (this.#folded !== undefined) return this.#folded;
    const apart = drawnText(this.post, (words) => ` ${words} `);
    return (this.#folded = this.text.startsWith(apart) ? fold(this.text) : `${fold(this.text)}\n${fold(apart)}`);
  }

  /** An expression may be looking for an invisible character, so a post that has one is tried with and without. */
  get readings(): string[] {
    return (this.#readings ??= [...new Set([this.text, withoutInvisibles(this.text)])]);
  }

  get hashes(): (string | undefined)[] {
    return (this.#hashes ??= this.post.files.flatMap(({ id, md5 }) => [this.#hashOf(id), md5?.toLowerCase()]));
  }
}

/** Tells whether each post matches, or gives `undefined` if the filter times out. */
export type Matcher = (subjects: readonly FilterInput[]) => boolean[] | undefined;

/** A letter or digit, except in scripts written without spaces, which have no word boundaries. */
const LETTER = String.raw`[[\p{L}\p{N}]--[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Thai}]]`;
const [STARTS_IN_LETTER, ENDS_IN_LETTER] = [new RegExp(`^${LETTER}`, 'v'), new RegExp(`${LETTER}$`, 'v')];

function holdsWord(text: string, word: string): boolean {
  if (!word) return false;
  for (let at = text.indexOf(word); at >= 0; at = text.indexOf(word, at + 1)) {
    const joinsBefore = STARTS_IN_LETTER.test(word) && ENDS_IN_LETTER.test(text.slice(Math.max(0, at - 2), at));
    const end = at + word.length;
    const joinsAfter = ENDS_IN_LETTER.test(word.slice(-2)) && STARTS_IN_LETTER.test(text.slice(end, end + 2));
    if (!joinsBefore && !joinsAfter) return true;
  }
  return false;
}

const TESTS: Record<Exclude<FilterKind, 'regex'>, (value: string) => (subject: FilterInput) => boolean> = {
  word: (value) => {
    const word = fold(value);
    return ({ folded }) => holdsWord(folded, word);
  },
  name: (value) => {
    const name = fold(value);
    return ({ post }) => fold(post.name?.trim() || 'Anonymous') === name;
  },
  trip:
    (value) =>
    ({ post }) =>
      post.trip?.replace(/^!+/, '') === value.replace(/^!+/, ''),
  id:
    (value) =>
    ({ post }) =>
      post.posterId?.text === value.replace(/^ID:\s*/i, ''),
  file:
    (value) =>
    ({ hashes }) =>
      hashes.includes(value.toLowerCase()),
  post:
    (value) =>
    ({ post }) =>
      post.id === value,
};

export function matcherOf({ kind, value }: FilterRule): Matcher {
  if (kind !== 'regex') {
    const test = TESTS[kind](value);
    return (subjects) => subjects.map(test);
  }
  const expression = compileExpression(value);
  return (subjects) => {
    const readings = subjects.map((subject) => subject.readings);
    const results = testEach(expression, readings.flat());
    let at = 0;
    return results && readings.map(({ length }) => results.slice(at, (at += length)).includes(true));
  };
}
