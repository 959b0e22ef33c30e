import { TestApi } from '../e2e/support/unit/chan-api';
import { fillLibrary } from './made-up-library';
import { medianWaits, report } from './measure';

const api = new TestApi();

async function timeOnce(path: string): Promise<number> {
  const began = performance.now();
  await api.text(path);
  return performance.now() - began;
}

try {
  const ref = fillLibrary(api.store, 1_000_000);
  api.filter('word', 'zyzzyva', { withReplies: true });
  await api.start();
  const { boards } = JSON.parse(await api.text('/boards.json')) as { boards: { board: string }[] };
  const number = api.store.threads.thread(ref)?.op.number;
  for (const file of ['threads.json', 'catalog.json', 'archive.json', '600.json', `thread/${number}.json`]) {
    const path = `/${boards[0]?.board}/${file}`;
    await api.start();
    const first = await timeOnce(path);
    const [again = NaN, changed = NaN] = await medianWaits([
      () => api.text(path),
      () => {
        api.store.saved.catchUp(api.store.saved.idOf(ref) ?? NaN);
        return api.text(path);
      },
    ]);
    const figure = `first ${first.toFixed(0)} ms; again ${again.toFixed(0)} ms; after a change ${changed.toFixed(0)} ms`;
    report(`${file} among 10,000 threads`, figure, '500 ms after a change', changed <= 500);
  }
} finally {
  await api.end();
}
