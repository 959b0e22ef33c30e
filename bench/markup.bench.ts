import MarkdownIt from 'markdown-it';
import { DIALECTS } from '#shared/markup/dialects';
import { htmlToTokens } from '#shared/markup/site-html/to-tokens';
import { tokenize } from '#shared/markup/tokenize';
import { medianTimes, report } from './measure';
import { typicalPosts } from './typical-posts';

const SMALL = 40_000;

const repeated =
  (unit: string, end = '') =>
  (size: number): string =>
    unit.repeat(size / unit.length) + end;
const nested =
  (open: string, close: string) =>
  (size: number): string => {
    const levels = size / (open.length + close.length);
    return `${open.repeat(levels)}x${close.repeat(levels)}`;
  };

function growingRuns(size: number, after: string): string {
  let text = '';
  for (let length = Math.floor(Math.sqrt(2 * size)); length > 0; length--) text += '`'.repeat(length) + after;
  return text;
}

const HOSTILE: [string, keyof typeof DIALECTS | 'chan-html', (size: number) => string][] = [
  ...[
    '[spoiler]',
    '[code]',
    '[math]',
    '\\(',
    '\\[',
    ' $$ ab',
    '[',
    '[a](',
    '[a](/(',
    '>',
    '>>>/a.',
    'http://%',
    'http://a.test/?[',
    'http://a.test/?[a]。',
    '[a](/[b]',
    '\n ',
    '>[spoiler]\n',
  ].map((unit): (typeof HOSTILE)[number] => [`unclosed ${JSON.stringify(unit)}`, '5chan', repeated(unit)]),
  ['spoilers with one closer', '5chan', repeated('[spoiler]', '[/spoiler]')],
  [
    'stray openers in a spoiler',
    '5chan',
    (size) => `[spoiler]${repeated('[code] \\( \n```a;\n')(size)}[/spoiler][/code]\\)\n\`\`\``,
  ],
  ['nested spoilers', '5chan', nested('[spoiler]', '[/spoiler]')],
  ['a URL that ends in brackets', '5chan', (size) => `http://a.test/${')'.repeat(size)}`],
  ['a URL of many parameters', '5chan', (size) => `http://a.test/?${repeated('a[b]=')(size)}`],
  ['unclosed links with brackets', '5chan-staff', repeated('[url]=a[1]')],
  ['backquote runs of every length', '5chan', (size) => growingRuns(size, ' ')],
  ['fences of every length', '5chan', (size) => growingRuns(size, 'a\n')],
  ['unclosed styles', '5chan-staff', repeated('[b][url=[quote]')],
  ['nested styles', '5chan-staff', nested('[b][i]\n>', '[/i][/b]')],
  ['closers with no opener', '5chan-staff', nested('[b]', '[/i][/u]')],
  ['crossed marks', 'vichan', repeated("''a**b'''c")],
  ['links in spoilers, with no space', 'vichan', repeated('**http://a.test**')],
  ['unclosed headings', 'vichan', repeated('== \n  ')],
  ['formulas over lines', 'chan-html', repeated('[math]a<br>b[/math]<wbr>')],
  ['formulas with one closer', 'chan-html', repeated('[math]<br>', '[/math]')],
  ['white space between lines', 'chan-html', repeated(' \n\t')],
];

const posts = await typicalPosts(10_000);
const markdown = new MarkdownIt();
const [ours = NaN, theirs = NaN] = medianTimes([
  () => posts.forEach((post) => tokenize(post, DIALECTS['5chan'])),
  () => posts.forEach((post) => markdown.parse(post, {})),
]);
const characters = Math.round(posts.join('').length / posts.length);
report(
  `10,000 typical posts of ${characters} characters`,
  `${ours.toFixed(1)} ms; markdown-it ${theirs.toFixed(1)} ms; ${(theirs / ours).toFixed(1)}× as fast`,
  'at least 2×',
  theirs >= 2 * ours,
);

for (const [name, dialect, make] of HOSTILE) {
  // A site's post is cut at 200,000 characters.
  const size = dialect === 'chan-html' ? SMALL / 2 : SMALL;
  const parse = (text: string): unknown =>
    dialect === 'chan-html' ? htmlToTokens(text) : tokenize(text, DIALECTS[dialect]);
  const [small, large] = [make(size), make(10 * size)];
  // Ten small inputs against one large one are equal work, so timer resolution and garbage collection
  // affect both alike.
  const [tenSmall = NaN, oneLarge = NaN] = medianTimes([
    () => Array.from({ length: 10 }, () => parse(small)),
    () => parse(large),
  ]);
  const growth = (10 * oneLarge) / tenSmall;
  report(
    name,
    `${size / 1000} KB ${(tenSmall / 10).toFixed(2)} ms; ${size / 100} KB ${growth.toFixed(1)}× that`,
    'at most 15×',
    growth <= 15,
  );
}
