import { afterEach, beforeEach, expect, it } from 'vitest';
import { LIMITS } from '#shared/model/limits';
import { madeUpPost, refOf, TestLibrary } from '#support/unit/library';

let library: TestLibrary;
beforeEach(() => void (library = new TestLibrary()));
afterEach(() => library.remove());

const op = madeUpPost(1, 'op');
const original = madeUpPost(2, 'original');
const { timestamp } = original;
const edit = (count: number) => ({
  ...original,
  text: `edit ${count}`,
  edited: { at: timestamp + count, earlier: [{ text: 'original', timestamp }] },
});
const texts = () => {
  const { text, edited } = library.store.threads.view(refOf('p1')).posts[1]!;
  return [...(edited?.earlier.map((each) => each.text) ?? []), text];
};

it('keeps the edits in between only in a saved thread that does not honour deletions', () => {
  library.read(op, [edit(1)]);
  library.store.saved.add(library.read(op, [edit(2)]));
  expect(texts()).toEqual(['original', 'edit 2']);
  library.read(op, [edit(3)]);
  expect(texts()).toEqual(['original', 'edit 2', 'edit 3']);
  library.store.settings.set('honourDeletions', true);
  library.read(op, [edit(4)]);
  expect(texts()).toEqual(['original', 'edit 4']);
});

it('loses no text when the original comes back, or when the post is deleted', () => {
  library.store.saved.add(library.read(op, [edit(1)]));
  library.read(op, [original]);
  expect(texts()).toEqual(['edit 1', 'original']);
  library.read(op, [edit(2)]);
  library.read(op, [madeUpPost(2, '', { removal: { by: 'author' } })]);
  expect(texts()).toEqual(['original', 'edit 1', 'edit 2']);
});

it('keeps a text that was stored before edits were marked', () => {
  library.store.saved.add(library.read(op, [{ ...original, text: 'edit 1' }]));
  library.read(op, [edit(2)]);
  expect(texts()).toEqual(['original', 'edit 1', 'edit 2']);
});

it('keeps the original and the latest edits, however many a board lets through', () => {
  library.store.saved.add(library.read(op, [original]));
  for (let count = 1; count <= LIMITS.editsPerPost + 3; count++) library.read(op, [edit(count)]);
  expect(texts().slice(0, 2)).toEqual(['original', 'edit 3']);
  expect(texts()).toHaveLength(LIMITS.editsPerPost + 2);
});

it('hides the earlier texts with the text', () => {
  library.store.saved.add(library.read(op, [edit(1)]));
  library.store.hidden.set(refOf('p1'), 'p2', 'text', true);
  expect(texts()).toEqual(['']);
});
