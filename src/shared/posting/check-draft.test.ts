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
  [{ link: 'https://a.test/a.APNG?x=1' }, { refusedMedia: ['video'] }, 'does not allow videos or GIFs'],
  [
    { link: 'https://a.test/a.avif' },
    { refusedMedia: ['image'] },
    'does not allow pictures in replies. Remove the link',
  ],
  [{ link: 'https://a.test/a.opus' }, { linkMustBeMedia: true, refusedMedia: ['image', 'video'] }, undefined],
  [{ link: 'https://a.test/page?a.png' }, { refusedMedia: ['image'] }, undefined],
  [{ link: 'http://a.test/page' }, { requiresLink: true }, 'must start with https://'],
  [{ link: 'http://a.test/page' }, {}, undefined],
  [{ link: 'https://a.test/page' }, { refusesLink: true }, 'put it in the text'],
  [{ file: gif }, { refusesLink: true }, 'Remove the file'],
  [{ text: 'https://a.test/a.png' }, { refusesLink: true, refusedEmbeds: ['image'] }, undefined],
  [{ text: 'x' }, { refusesLink: true, requiresLink: true }, 'takes none'],
  [{ text: 'x' }, { requiresAuthorFlair: true }, 'another client'],
  [{ text: 'See ![a](https://a.test/a.png).' }, { refusedEmbeds: ['image'] }, 'Take out “![a](https://a.test/a.png)”'],
  [{ text: 'vec![0](x)' }, { refusedEmbeds: ['image'] }, 'even in code'],
  [{ text: '<IMG alt="" src="a">' }, { refusedEmbeds: ['image'] }, 'pictures embedded'],
  [{ text: '\\![a](https://a.test/a.png) <img> ![](https://a.test/a.mp3)' }, { refusedEmbeds: ['image'] }, undefined],
  [{ text: '![](https://a.test/a.gif)' }, { refusedEmbeds: ['video'] }, 'videos or GIFs embedded'],
  [{ text: '<iframe src=a>' }, { refusedEmbeds: ['video'] }, 'Take out “<iframe”'],
  [{ text: '![](https://a.test/a.png) <videos>' }, { refusedEmbeds: ['video', 'audio'] }, undefined],
  [{ text: '![](https://a.test/a.mp3)' }, { refusedEmbeds: ['audio'] }, 'audio embedded'],
  [{ text: 'ok 😀', name: '😀' }, {}, undefined],
  [{ text: 'ok 😀'.slice(0, 4) }, {}, 'The text has half of an emoji or another character, after “ok”'],
  [{ text: 'x', name: '😀'.slice(1) }, {}, 'The name has half of an emoji or another character, at its start'],
  [{ link: 'https://a.test/\ud83d' }, {}, 'The link has half'],
])('judges reply %#', (fields, rules, fault) => {
  const found = findDraftFault({ ...EMPTY_DRAFT, ...fields }, true, { ...OPEN, ...rules });
  expect(found).toEqual(fault && expect.stringContaining(fault));
});
