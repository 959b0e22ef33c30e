import hljs from 'highlight.js/lib/common';
import { expect, it } from 'vitest';
import { guessLanguage } from './guess-language';
import { LANGUAGE_SIGNS } from './language-signs';

const SAMPLES = {
  cpp: '#include <stdio.h>\nint main(void) {\n  printf("tea\\n");\n  return 0;\n}',
  java: 'public class Tea {\n  public static void main(String[] args) {\n    System.out.println("tea");\n  }\n}',
  csharp: 'using System;\nforeach (var cup in cups) {\n  Console.WriteLine(cup);\n}',
  kotlin: 'fun brew(cups: Int) {\n  val pot = Pot(cups)\n}',
  typescript: 'const leaves = clover.filter((leaf) => leaf.green);',
  python: 'for cup in range(3):\n    # Fill it to the brim, and then wait.\n    print(cup)',
  go: 'pot, err := brew(3)\nif err != nil {\n\treturn err\n}',
  rust: 'fn main() {\n    let mut cups = Vec::new();\n    println!("{}", cups.len());\n}',
  php: '<?php\nforeach ($cups as $cup) {\n  echo $cup;\n}',
  perl: 'use strict;\nmy @cups = (1, 2);\nprint "@cups";',
  ruby: 'cups.each do |cup|\n  puts "tea"\nend',
  lua: 'local cups = {}\nfor _, cup in ipairs(cups) do\n  fill(cup)\nend',
  bash: 'for cup in *.tea; do\n  echo "$cup"\ndone',
  sql: 'SELECT name FROM teas\nWHERE cups > 2\nORDER BY name;',
  css: '.cup {\n  color: green;\n}',
  xml: '<ul class="teas">\n  <li>Green</li>\n</ul>',
  json: '{\n  "cups": 2,\n  "teas": ["green"]\n}',
  diff: '@@ -1,2 +1,2 @@\n-const cups = 1;\n+const cups = 2;',
};

it.each(Object.keys(LANGUAGE_SIGNS) as (keyof typeof SAMPLES)[])('knows %s, whose grammar is loaded', (language) => {
  expect(guessLanguage(SAMPLES[language])).toBe(language);
  expect(hljs.getLanguage(language)).toBeDefined();
});

it.each([
  ['int main() { return 0; }', 'cpp'],
  ['for (const cup of cups) pour(cup);', 'typescript'],
  ['function brew(cups) { return cups; }', 'typescript'],
])('knows the one line %s', (text, language) => {
  expect(guessLanguage(text)).toBe(language);
});

it.each([
  'Select the best tea from the shelf, where it is not in the sun, and let it stand for a while.',
  'if you are in a class of your own:\n  do not return\n  try again\nelse, end it',
  'We import tea from China;\nthe public do not like it (yet).\nIts function is to keep us awake,\nand that is all.',
  'I typed\nprint(cups)\nand nothing came of it\nso what am I doing wrong\nthanks in advance',
  '>be me\n>let x = my savings\n>mfw',
  '12:00:01 INFO kettle: started (pid=12)\n12:03:10 ERROR kettle: no water in /dev/pot0',
  "   ( (\n    ) )\n  ........\n  |      |]\n  \\      /\n   `----'",
  'Name    Cups\ngreen   2\nblack   10',
  '',
])('makes no guess at %j', (text) => {
  expect(guessLanguage(text)).toBeUndefined();
});

it('makes no guess when two languages are as likely', () => {
  expect(guessLanguage('use strict;\nlet mut cups = 1;')).toBeUndefined();
});
