import * as fc from 'fast-check';

const WORDS =
  'the a of and to it is that you this with not have just what like think about thread board really would tried works because anyone still never people first time how why there better used'.split(
    ' ',
  );

const sentence = fc
  .tuple(
    fc.array(fc.constantFrom(...WORDS), { minLength: 4, maxLength: 22, size: 'max' }),
    fc.constantFrom('.', '.', '?', '!', ', though.'),
  )
  .map(([words, end]) => words.join(' ') + end);
const prose = fc.array(sentence, { minLength: 1, maxLength: 3 }).map((sentences) => sentences.join(' '));
const code = 'for (const leaf of leaves) {\n  if (leaf.count > 4) keep(leaf);\n}';

/** How often each kind of line comes, out of a hundred. */
const line = fc.oneof(
  { weight: 48, arbitrary: prose },
  { weight: 18, arbitrary: fc.integer({ min: 1, max: 9_999_999 }).map((number) => `>>${number}`) },
  { weight: 16, arbitrary: sentence.map((text) => `>${text}`) },
  { weight: 5, arbitrary: fc.constant('') },
  { weight: 4, arbitrary: sentence.map((text) => `${text} https://example.org/a/page?id=${text.length}`) },
  { weight: 3, arbitrary: sentence.map((text) => `so [spoiler]${text}[/spoiler]`) },
  { weight: 2, arbitrary: sentence.map((text) => `run \`make clean\` ${text}`) },
  { weight: 2, arbitrary: fc.constantFrom(`[code]\n${code}\n[/code]`, `\`\`\`js\n${code}\n\`\`\``) },
  { weight: 2, arbitrary: sentence.map((text) => `[math]\\frac{a^2}{b}[/math] ${text}`) },
);

/** The same posts on every run, of one to six lines each. */
export function typicalPosts(count: number): Promise<string[]> {
  const post = fc.array(line, { minLength: 1, maxLength: 6 }).map((lines) => lines.join('\n'));
  return fc.sample(post, { seed: 5, numRuns: count });
}
