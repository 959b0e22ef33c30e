import { expect, it, vi } from 'vitest';
import { BoardReader } from './board-reader';

const PAGE = 'QmT78zSuBmuS4z925WZfrqQ1qHaJ56DQaTfyMUF7F8ff5o';
const copyOf = (cid: string) => ({ cid, record: { updatedAt: Date.now() / 1000, posts: { pageCids: { hot: PAGE } } } });

it('lets the reads that waited behind a failed one fail with it, unless the board has a newer record', async () => {
  const fetchPage = vi.fn(() => Promise.reject(new Error('No peer has it.')));
  const source = { address: 'tea', copy: copyOf('first'), fetchPage };
  const reader = new BoardReader(source, () => undefined);
  const readThrice = async () =>
    (await Promise.allSettled([1, 2, 3].map(() => reader.readListing()))).map(({ status }) => status);
  expect(await readThrice()).toEqual(['rejected', 'rejected', 'rejected']);
  expect(fetchPage).toHaveBeenCalledTimes(1);

  fetchPage.mockImplementationOnce(() => {
    source.copy = copyOf('second');
    return Promise.reject(new Error('It was erased.'));
  });
  await readThrice();
  expect(fetchPage).toHaveBeenCalledTimes(3);
});
