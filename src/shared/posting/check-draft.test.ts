import { expect, it } from 'vitest';
import type { PostRules } from '../model/board';
import { EMPTY_DRAFT, type Draft } from '../model/draft';
import { findDraftFault } from './check-draft';

const OPEN: PostRules = { requiresLink: false, linkMustBeMedia: false, allowsSpoiler: true, refusedMedia: [] };
const gif = { id: 'x', name: 'a.gif', kind: 'image', mime: 'image/gif', bytes: 1 } as const;

it.each<[Partial<Draft>, Partial<PostRules>, string | undefined]>([
  [{ text: 'Hello' }, {}, undefined],
  [{ file: gif }, { requiresLink: true, linkMustBeMedia: true }, undefined],
  [{ text: ' \n' }, {}, 'Write something'],
  [{ text: 'x', subject: 'S' }, {}, 'cannot have a subject'],
  [{ text: 'x', name: 'Leaf#password' }, {}, undefined],
  [{ link: 'example.test/a.png' }, {}, 'full web address'],
  [{ link: 'https://a.test', file: gif }, {}, 'not both'],
  [{ text: '五'.repeat(14_000) }, {}, 'too large: 42,002 bytes'],
  [{ text: `x${'\n'.repeat(20_000)}x` }, {}, 'too large'],
  [{ text: 'x' }, { requiresLink: true }, 'need a file or a link'],
  [{ link: 'https://a.test/page' }, { linkMustBeMedia: true }, 'must be https links to a picture'],
  [{ link: 'http://a.test/a.png' }, { linkMustBeMedia: true }, 'must be https links to a picture'],
  [{ file: gif, spoiler: true }, { allowsSpoiler: false }, 'does not allow spoilers'],
  [{ file: gif }, { refusedMedia: ['video'] }, 'does not allow videos or GIFs in replies'],
])('judges reply %#', (fields, rules, fault) => {
  const found = findDraftFault({ ...EMPTY_DRAFT, ...fields }, true, { ...OPEN, ...rules });
  expect(found).toEqual(fault && expect.stringContaining(fault));
});
