export interface Topic {
  title: string;
  note: string;
  examples: string[];
  staff?: true;
}

export const TOPICS: Topic[] = [
  {
    title: 'Quotes and links',
    note: 'Hover over a quote to see the post, click to expand it in place, or Shift-click to go to it.',
    examples: [
      '>>123\n>start a line with an arrow\nand only that line is green',
      'https://example.org/tea\n[a label](https://example.org/cups)',
      '>>>/g/ or a post there, >>>/g/456',
    ],
  },
  {
    title: 'Spoilers',
    note: 'Hover to peek; click, or press Enter, to reveal. Other clients hide only one line for each pair of tags.',
    examples: ['It was [spoiler]the gardener[/spoiler].', '[spoiler]Several lines,\nwith `anything` in them[/spoiler]'],
  },
  {
    title: 'Code',
    note: 'Nothing inside is markup. Without a language, Fiveleaf colours only what it is sure of; “text” turns colours off. Other clients know only plain [code].',
    examples: [
      '[code]\nconst leaves = clover.filter((leaf) => leaf.green);\n[/code]',
      '```python\ndef luck(leaves):\n    if leaves > 4:\n        return "rare"\n    return "ordinary"\n```',
      '[code=sql]SELECT * FROM teas WHERE cups > 2;[/code]',
      'Run `make clean` first.',
    ],
  },
  {
    title: 'Math',
    note: 'Formulas are LaTeX, as KaTeX or MathJax take it. A macro lasts to the end of its post. A formula that cannot be typeset shows its source. Other clients know only [math] and [eqn], and less of LaTeX.',
    examples: [
      String.raw`The area is [math]\pi r^2[/math], or \(\tau r^2 / 2\).`,
      String.raw`[eqn]\sum_{n=1}^{\infty} \frac{1}{n^2} = \frac{\pi^2}{6}[/eqn]`,
      '\\[e^{i\\pi} = -1\\]\n$$\\int_0^1 x\\,dx$$',
      String.raw`[math]\newcommand{\half}{\frac{1}{2}} \half[/math] and [math]\half[/math] again, or [math]\ce{2H2 + O2 -> 2H2O}[/math]`,
      'Prices such as $5 or $10 stay text.',
    ],
  },
  {
    title: 'For a board’s staff',
    note: 'In anyone else’s post these stay as typed. Sizes are 12, 16, 20, 24, 32 and large.',
    staff: true,
    examples: [
      '[b]bold[/b] [i]italic[/i] [u]underlined[/u] [s]struck[/s]',
      '[color=red]red[/color] [size=20]large[/size] [url=https://example.org]a link[/url]',
      '[quote]Be kind.[/quote]',
    ],
  },
];
