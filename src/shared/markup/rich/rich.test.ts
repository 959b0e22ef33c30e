import { describe, expect, it } from 'vitest';
import { highlight, loadLanguage } from './highlight';
import type { RichResult } from './jobs';
import { readMarkup, type MarkupNode } from './markup-tree';
import { typeset } from './typeset';

const tex = (text: string) => typeset({ type: 'math', text, display: true }, 'htmlAndMathml');
const json = (result: RichResult) => JSON.stringify('nodes' in result ? result.nodes : expect.fail(result.problem));
const textOf = (nodes: MarkupNode[]): string =>
  nodes.map((node) => (typeof node === 'string' ? node : textOf(node.children))).join('');

describe('typeset', () => {
  it.each([
    String.raw`\sqrt[3]{\frac{a}{b}} \le \overrightarrow{AB} \cancel{x} \boxed{y} \phantom{z} \smash{w} \text{it's "a" <b> & c}`.replace(
      '&',
      '\\&',
    ),
    String.raw`\begin{pmatrix} 1 & 2 \\ 3 & 4 \end{pmatrix} \begin{cases} a & b \end{cases} \underbrace{x}_{n} \xrightarrow[a]{b} \tag{1}`,
    String.raw`\newcommand{\abs}[1]{\left|#1\right|} \abs{x} \color{red} \sum_{i=0}^n \mathbb{R} \colorbox{aqua}{a} \widehat{abc}`,
  ])('draws %s', (text) => {
    expect(json(tex(text))).toContain('katex-html');
  });

  it('makes no link, picture or id', () => {
    const attributes = json(
      tex(String.raw`\href{https://a.test}{x} \includegraphics{https://a.test/a.png} \htmlId{a}{b}`),
    );
    expect(attributes).not.toMatch(/"(href|src|id)":|"tag":"(a|img)"/);
  });

  it('caps sizes', () => {
    expect(json(tex(String.raw`\rule{9999em}{9999em}`))).toContain('border-top-width:20em');
  });

  it('keeps one formula’s macros from the next', () => {
    json(tex(String.raw`\gdef\pi{3} \gdef\mine{x} \mine`));
    expect(tex(String.raw`\mine`)).toEqual({ problem: String.raw`Undefined control sequence: \mine` });
  });

  it.each([
    [String.raw`\frac{1}{`, 'Unexpected end of input'],
    [String.raw`\def\a{\a\a}\a`, 'Too many expansions'],
    [String.raw`\def\a#1{\a{#1#1}}\a x`, 'too large'],
    [String.raw`\def\arraystretch{5000}\begin{array}{c}a\\b\end{array}`, 'too large'],
    ['x'.repeat(5001), 'at most 5,000 characters'],
    ['x^2+'.repeat(1200), 'too large'],
    [`${'\\sqrt{'.repeat(100)}x${'}'.repeat(100)}`, 'nested too deeply'],
  ])('refuses case %#', (text, problem) => {
    expect(tex(text)).toEqual({ problem: expect.stringContaining(problem) });
  });
});

describe('highlight', () => {
  const code = (text: string, language?: string) => ({ type: 'code', text, language }) as const;
  const python = 'def luck(n):\n\tif n > 4 and n != "&lt;":\n\n\t\treturn None  # it\'s <rare>';

  it.each(['python', 'py', undefined, 'no-such-language', 'constructor'])(
    'colours Python that is named %s, keeping its text',
    (language) => {
      const result = highlight(code(python, language));
      expect(json(result)).toContain('{"class":"hljs-keyword"},"children":["def"]');
      expect('nodes' in result && textOf(result.nodes)).toBe(python);
    },
  );

  it('leaves plain text alone', () => {
    expect(json(highlight(code(python, 'text')))).not.toContain('hljs');
  });

  it('leaves prose alone when no language is named', () => {
    expect(json(highlight(code('This is not code, and it is in a block for no reason.')))).not.toContain('hljs');
  });

  it('loads a language that is not common', async () => {
    const block = code('{- a comment -}', 'haskell');
    await loadLanguage(block);
    expect(json(highlight(block))).toContain('{"class":"hljs-comment"},"children":["{- a comment -}"]');
  });
});

it.each(['<script>x</script>', '<a href="x">', '<span onclick="x">', '<span style="background:url(x)">'])(
  'lets no library write %s',
  (markup) => {
    expect(() => readMarkup(markup)).toThrow('not allowed');
  },
);
