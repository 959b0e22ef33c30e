// A file of its own, since these tests need a highlight.js that has compiled nothing yet.
import hljs from 'highlight.js/lib/common';
import { expect, it } from 'vitest';
import { highlight, loadLanguage } from './highlight';

const compiledGrammars = () => hljs.listLanguages().filter((name) => 'isCompiled' in hljs.getLanguage(name)!);

it('compiles only the grammar that a block names', async () => {
  await loadLanguage({ type: 'code', text: 'SELECT 1', language: 'SQL' });
  expect(compiledGrammars()).toEqual(['sql']);
});

it('compiles the grammar of a guessed language before the block’s time limit starts', async () => {
  const block = { type: 'code', text: 'const leaves = clover.filter((leaf) => leaf.green);' } as const;
  await loadLanguage(block);
  const prepared = compiledGrammars();
  expect(JSON.stringify(highlight(block))).toContain('hljs-keyword');
  expect(compiledGrammars()).toEqual(prepared);
});
