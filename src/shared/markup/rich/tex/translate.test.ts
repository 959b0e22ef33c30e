import katex from 'katex';
import { describe, expect, it } from 'vitest';
import { fuzz, textOf } from '#support/fuzz/fuzz';
import { DIALECTS } from '../../dialects';
import { tokenize } from '../../tokenize';
import { withEarlierFormulas } from '../earlier-formulas';
import { toResult, type RichResult } from '../jobs';
import { typeset } from '../typeset';
import { MACROS } from './macros';

const raw = String.raw;
const tex = (text: string, display = true) => typeset({ type: 'math', text, display }, 'mathml');
const problemOf = (result: RichResult) => ('problem' in result ? result.problem : undefined);

/** What a result shows, without the copy of its source. */
function shown(result: RichResult): string {
  if ('problem' in result) return expect.fail(result.problem);
  return JSON.stringify(result.nodes, (_, node: { tag?: string }) => (node.tag === 'annotation' ? '' : node));
}

/** What KaTeX shows with none of our help. */
const byKatex = (text: string, displayMode = true) =>
  shown(toResult(() => katex.renderToString(text, { displayMode, output: 'mathml', strict: 'ignore' })));

/** Each line is what someone types for MathJax, then `⇒`, then the same for KaTeX. `⏎` is a newline. */
const pairs = (table: string) =>
  table
    .trim()
    .split('\n')
    .map((line) => line.replaceAll('⏎', '\n').split(' ⇒ ') as [string, string]);

describe('TeX written for MathJax', () => {
  it.each(
    pairs(raw`
\begin{eqnarray} y &=& x^2 \nonumber \\ &=& z \end{eqnarray} ⇒ \begin{alignedat}{2} y &={}&& x^2 \\ &={}&& z \end{alignedat}
\begin{eqnarray*} a &<& \begin{matrix} 1 & 2 \end{matrix} \tag{3} \end{eqnarray*} ⇒ \begin{alignat*}{2} a &<{}&& \begin{matrix} 1 & 2 \end{matrix} \tag{3} \end{alignat*}
\begin{multline} a \\ \shoveleft{b} \end{multline} ⇒ \begin{gathered} a \\ {b} \end{gathered}
\begin{multline*} a \\ b \tag{1} \end{multline*} ⇒ \begin{gathered} a \\ b \end{gathered} \tag{1}
\begin{flalign} a &= b \end{flalign} ⇒ \begin{align*} a &= b \end{align*}
\begin{split} a &= b & c \end{split} ⇒ \begin{aligned} a &= b & c \end{aligned}
\begin{array}[t]{@{}*{2}{c}|p{2cm}} \multicolumn{2}{c}{a} & b \\ \cline{1-2} c \end{array} ⇒ \begin{array}{cc|l} a && b \\ \hline c \end{array}
\begin{psmallmatrix} a \end{psmallmatrix} ⇒ \left(\begin{smallmatrix} a \end{smallmatrix}\right)
\pmatrix{a & b \cr c & d} \matrix{e} ⇒ \begin{pmatrix} a & b \\ c & d \end{pmatrix} \begin{matrix} e \end{matrix}
\cases{1 & if $x$ is odd \cr 0 & x \le 2} ⇒ \begin{cases} 1 & \text{if $x$ is odd} \\ 0 & x \le 2 \end{cases}
\eqalign{a &= b \cr &= c} \displaylines{d \\ e} ⇒ \begin{aligned} a &= b \\ &= c \end{aligned} \begin{gathered} d \\ e \end{gathered}
\newcommand{\R}{\mathbf{R}} \renewcommand\eps{\varepsilon} \R^\eps ⇒ \mathbf{R}^\varepsilon
\newcommand*{\pow}[2][2]{#2^{#1}} \pow{x} \pow[n]{y} ⇒ x^{2} y^{n}
{\newcommand{\matrix}[1]{[#1]}} \newcommand{\label}{L} \matrix{a} \label{b} ⇒ {} [a] L{b}
\providecommand{\pi}{3} \providecommand{\half}[1]{#1/2} \half\pi ⇒ \pi/2
\let\t=\mbox \def\pair#1,#2.{(#1;#2)} \t{a} \pair b,c. ⇒ \text{a} (b;c)
\newcommand{\t}[1]{\text{#1}} \t{if $x$} ⇒ \text{if $x$}
\def\be{\begin{eqnarray}} \def\ee{\end{eqnarray}} \be a &=& b \ee ⇒ \begin{darray}{rcl} a &=& b \end{darray}
\newenvironment{m}[1]{#1\begin{matrix}}{\end{matrix}} \begin{m}{2} a & b \end{m} ⇒ 2\begin{matrix} a & b \end{matrix}
\DeclareMathOperator{\lcm}{lcm} \DeclareMathOperator*{\E}{E} \lcm \E_x ⇒ \operatorname{lcm} \operatorname*{E}_x
\DeclarePairedDelimiter\floor\lfloor\rfloor \floor*{x} \floor y ⇒ \left\lfloor x\right\rfloor \left\lfloor y\right\rfloor
\mbox{if $x_1$} \text{a_b & 5% of #1 ^ $2} ⇒ \text{if $x_1$} \text{a\_b \& 5\% of \#1 \textasciicircum{} \$2}
\require{cancel} a \label{eq:a_1} \eqref{eq:a_1} ⇒ a \text{(eq:a\_1)}
\color{red}{a} b \color{blue} c ⇒ \textcolor{red}{a} b \color{blue} c
\color[rgb]{1,0,0.5}{a} \definecolor{c}{RGB}{0,16,255} \color{c}{b} \color{#0f0}{c} ⇒ \textcolor{#ff0080}{a} \textcolor{#0010ff}{b} \textcolor{#00ff00}{c}
\bbox[5px, border: 2px solid #C0A000]{a} ⇒ \fcolorbox{#C0A000}{transparent}{$\displaystyle a$}
\bbox[#ffa,5px]{a} ⇒ \colorbox{#ffffaa}{$\displaystyle\color{black} a$}
\unicode{x41} \unicode[.8,0][Arial]{66} ⇒ \text{A} \text{B}
{\cal A} {\rm d} {\scr L} {\bfseries x} ⇒ {\cal A} {\rm d} {\mathscr{L}} {\bf x}
\root n+1 \of x \buildrel \rm def \over = y ⇒ \sqrt[{n+1}]{x} \stackrel{\rm def}{=} y
{a \atopwithdelims [ ] b} ⇒ {\left[{a \atop b}\right]}
\raise 2pt {a} \lower.5ex\hbox{b} \mspace{3mu} ⇒ \raisebox{2pt}{$a$} \raisebox{-.5ex}{$\text{b}$} \mskip3mu
\enclose{updiagonalstrike}[mathcolor=red]{a} \enclose{box}{b} ⇒ \cancel{a} \boxed{b}
\href{https://a.test/a_b}{x} \style{color:red}{y} \texttip{z}{tip} ⇒ {x} {y} z
\pdv[2]{f}{x} \abs{y} ⇒ \frac{\partial^2 f}{\partial x^2} \left|y\right|
x_\max e^\sqrt[3]2 y^\hat a f' ' ⇒ x_{\max} e^{\sqrt[3]{2}} y^{\hat a} f''
50% + a % b ⇒ 50\% + a \% b
a % a comment, with a {⏎ + \frac{b %}{c}⏎ ⇒ a + \frac{b \%}{c}
#A + $5 & b ⇒ \#A + \$5 \& b
a &= b \\ &= c ⇒ \begin{aligned} a &= b \\ &= c \end{aligned}
a \\ b \cr c ⇒ a \\ b \\ c
$x^2$ ⇒ x^2
$$\text{if $x$}$$ ⇒ \text{if $x$}
$a$ or $b$ ⇒ \text{$a$ or $b$}
\[ x \] ⇒ x
f’(x) – g″ \verb|%_| ⇒ f'(x) - g'' \verb|%_|`),
  )('%s', (typed, plain) => {
    expect(shown(tex(typed))).toBe(byKatex(plain));
  });

  it('takes no-break and zero-width spaces for what they look like', () => {
    expect(shown(tex('\\frac\u00A0{a}\u00A0{b}\\al\u200Bpha'))).toBe(byKatex(raw`\frac{a}{b}\alpha`));
  });

  it('displays an inline formula that needs it, and no other', () => {
    const align = raw`\begin{align*} a &= b \end{align*}`;
    expect(shown(tex(align.replaceAll('align*', 'flalign'), false))).toBe(byKatex(align));
    expect(shown(tex(raw`\pmatrix{a}`, false))).toBe(byKatex(raw`\begin{pmatrix} a \end{pmatrix}`, false));
  });

  it('typesets chemistry', () => {
    expect(shown(tex(raw`\ce{2H2 + O2 -> 2H2O} \ce{HC#CH} \pu{3 kJ}`))).toMatch(/"H".*"2".*"→".*"≡".*"J"/);
  });

  it.each(Object.keys(MACROS).filter((name) => !/@|cr$|cline/.test(name)))('%s expands to what KaTeX has', (name) => {
    expect(problemOf(tex(`${name}{1mu}{1em}{1em}`.replace(/(Rule|Space)\{1mu/, '$1{1em')))).toBeUndefined();
  });

  it.each(
    pairs(raw`
\newcommand{\a}{\a\a}\a ⇒ Too many expansions
\newcommand{\a}[1][x]{\a[#1]\a}\a ⇒ Too many expansions
\DeclareMathOperator{\a}{\a\a}\a ⇒ Too many expansions
\newenvironment{a}{\b}{}\def\b{\begin{a}\begin{a}}\begin{a}\end{a} ⇒ Too many expansions
\newcommand{\a}[1]{\a{#1#1}}\a x ⇒ too large
\begin{array}{*{50}{*{50}{*{50}{c}}}}a\end{array} ⇒ too many columns
\multicolumn{999999999}{c}{a} ⇒ not a number of columns
\unicode{x202E} ⇒ not the number of a character
\color[rgb]{2,0}{a} ⇒ not a colour
\bbox[red]  ⇒ lacks an argument
\mbox{a ⇒ Unexpected end of input`),
  )('refuses %s', (typed, problem) => {
    expect(problemOf(tex(typed))).toContain(problem);
  });

  it('gives a result or a reason for anything, and no link or picture', async () => {
    const pieces = raw`{ } [ ] & \\ $ % # ^ _ 1 a \a \newcommand \def \let \text \color \bbox \raise \root \of \over
      \cases \begin{eqnarray} \end{eqnarray} \begin{array} \end{array} \label \tag \ref \ce \href url( \unicode`;
    await fuzz(500, textOf(pieces.split(/\s+/), 12), (text) => {
      const result = tex(text);
      if ('problem' in result) expect(result.problem).toMatch(/\w/);
      else expect(shown(result)).not.toMatch(/"(?:href|src)":/);
    });
  });
});

describe('the formulas of one post', () => {
  function post(...formulas: string[]): RichResult[] {
    const tokens = tokenize(formulas.map((text) => `[eqn]${text}[/eqn]`).join(''), DIALECTS['5chan']);
    const jobs = withEarlierFormulas(tokens);
    return tokens.flatMap((token) => (token.type === 'math' ? typeset(jobs.get(token) ?? token, 'mathml') : []));
  }

  it('share macros, colours and labels, in order', () => {
    const results = post(
      raw`\sq`,
      raw`\newcommand{\u}{x} \def\sq{\u^2} \definecolor{c}{gray}{0} a \tag{7} \label{sq}`,
      raw`\sq \color{c}{y} \eqref{sq}`,
      raw`\renewcommand{\u}{z}`,
      raw`\sq`,
    );
    expect(problemOf(results[0]!)).toBeDefined();
    expect(shown(results[2]!)).toBe(byKatex(raw`x^2 \textcolor{#000000}{y} \text{({7})}`));
    expect(shown(results[4]!)).toBe(byKatex('z^2'));
  });

  it('are not spoiled by a bomb or an error that they do not use', () => {
    const [, , plain, bomb] = post(raw`\def\a{\a\a}`, raw`\newcommand{\b}[x]{}`, raw`x\,`.repeat(150), raw`\a`);
    expect(problemOf(plain!)).toBeUndefined();
    expect(problemOf(bomb!)).toContain('Too many expansions');
  });

  it('inherit no more than one formula’s length', () => {
    const padded = (name: string) => raw`\def${name}{x}${' '.repeat(3000)}`;
    const [, , first, second] = post(padded('\\one'), padded('\\two'), '\\one', '\\two');
    expect([problemOf(first!), problemOf(second!)]).toEqual([undefined, 'Undefined control sequence: \\two']);
  });
});
