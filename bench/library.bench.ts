import { searchLibrary } from '../src/main/core/library/search';
import { TestLibrary } from '../e2e/support/unit/library';
import { fillLibrary, WORDS } from './made-up-library';
import { medianTimes, medianWaits, report } from './measure';
import { serve } from './served-node';

const ms = (time: number): string => `${time.toFixed(2)} ms`;
const libraries = [10_000, 1_000_000].map((posts) => {
  const library = new TestLibrary();
  return { library, ref: fillLibrary(library.store, posts) };
});

function timeSearch({ store }: TestLibrary): void {
  const search = (words: string) => (): number => searchLibrary(store, { words, limit: 50 }).hits.length;
  const scan = (): number =>
    store.db.all('SELECT id FROM posts WHERE text LIKE @word', { word: `%${WORDS.rare}%` }).length;
  if (search(WORDS.rare)() !== scan()) throw new Error('The index and the scan disagree.');
  const [rare = NaN, scanned = NaN, common = NaN, phrase = NaN] = medianTimes([
    search(WORDS.rare),
    scan,
    search(WORDS.common),
    search('"w1 w2"'),
  ]);
  report(
    'A rare word in 1,000,000 posts',
    `${ms(rare)}; LIKE ${ms(scanned)}; ${Math.round(scanned / rare)}×`,
    '50×',
    scanned / rare >= 50,
  );
  report(
    'The first 50 hits of the commonest word',
    `${ms(common)}; of a phrase ${ms(phrase)}`,
    '100 ms',
    Math.max(common, phrase) <= 100,
  );
}

/** Times opening a thread through the real core, as the window does it. */
async function timeOpening(): Promise<void> {
  const cores = await Promise.all(
    libraries.map(async ({ library: { folder }, ref }) => ({ ref, ...(await serve(folder)) })),
  );
  try {
    const [small = NaN, large = NaN] = await medianWaits(
      cores.map(({ api, ref }) => async (): Promise<void> => {
        const [, { posts }] = await Promise.all([
          api.call('view.follow', ref),
          api.call('thread.get', ref),
          api.call('archive.get', ref),
        ]);
        if (posts.length !== 301) throw new Error('The thread is not whole.');
      }),
    );
    report(
      'Opening 300 replies among 1,000,000 posts',
      `${ms(large)}; among 10,000 ${ms(small)}; ${(large / small).toFixed(2)}×`,
      '1.5×',
      large / small <= 1.5,
    );
    for (const { api } of cores.slice(1)) {
      const [listing = NaN] = await medianWaits([
        () => Promise.all([api.call('archive.summary', {}), api.call('archive.list', { limit: 50 })]),
      ]);
      report('The library view of 10,000 threads', ms(listing), '100 ms', listing <= 100);
      const { peer } = await api.call('node.status', {});
      report('The peer after all that', peer, 'stopped', peer === 'stopped');
    }
  } finally {
    await Promise.all(cores.map(({ stop }) => stop()));
  }
}

try {
  for (const { library } of libraries.slice(1)) timeSearch(library);
  await timeOpening();
} finally {
  for (const { library } of libraries) library.remove();
}
