import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import Sqlite from 'better-sqlite3';
import { expect, it, onTestFinished } from 'vitest';
import { TestApi } from '#support/unit/chan-api';
import { madeUpPost } from '#support/unit/library';
import { MIGRATIONS } from '../../store/migrations';

const MIGRATIONS_OF_0_1_0 = 6;

/** Serves a thread on each board of one site. `given` has the names that 0.1.0 gave, by board. */
async function serve(boards: string[], given: Record<string, string> = {}) {
  const folder = mkdtempSync(path.join(tmpdir(), 'fiveleaf-names-'));
  const earlier = new Sqlite(path.join(folder, 'fiveleaf.sqlite'));
  earlier.exec(MIGRATIONS.slice(0, MIGRATIONS_OF_0_1_0).join('\n')).pragma(`user_version = ${MIGRATIONS_OF_0_1_0}`);
  for (const [board, name] of Object.entries(given))
    earlier.prepare(`INSERT INTO api_boards VALUES (?, 'chan.test', ?)`).run(name, board);
  earlier.close();
  const api = await new TestApi(folder).start();
  onTestFinished(() => api.end());
  const save = (board: string) => api.save(madeUpPost(1, board), [], { site: 'chan.test', board });
  for (const board of boards) save(board);
  const listed = async (): Promise<{ board: string; alias?: string }[]> =>
    JSON.parse(await api.text('/boards.json')).boards;
  const boardAt = async (name?: string): Promise<string> => JSON.parse(await api.text(`/${name}/post/1.json`)).com;
  return { api, save, listed, boardAt };
}

it('are letters and digits, whatever the site calls its boards, and its own names lead there too', async () => {
  const boards = ['tearoom', 'tea-room', 'tea_room', 'tea.room', 'TeaRoom', 'thé', 'λ', '$'];
  const { listed, boardAt } = await serve(boards);
  expect([await boardAt('tea_room'), await boardAt('tea-room')]).toEqual(['tea_room', 'tea-room']);
  const names = (await listed()).map(({ board }) => board);
  expect(names).toEqual(boards.map(() => expect.stringMatching(/^[a-z\d]+$/)));
  expect(new Set(await Promise.all(names.map(boardAt)))).toEqual(new Set(boards));
  expect(await boardAt('tearoom')).toBe('tearoom');
});

it('that 0.1.0 gave stay listed, and gain an alias of letters and digits that no other board can take', async () => {
  const given = { thé: 'the-3f2a', a_b: 'a_b', ab: 'ab' };
  const { api, save, listed, boardAt } = await serve(Object.keys(given), given);
  expect(await boardAt('the3f2a')).toBe('thé');
  const before = await listed();
  expect(Object.fromEntries(before.map(({ board, alias }) => [board, alias]))).toStrictEqual({
    'the-3f2a': 'the3f2a',
    a_b: expect.stringMatching(/^ab[\da-f]{4}$/),
    ab: undefined,
  });

  save('the3f2a');
  await api.start();
  expect(await listed()).toEqual(expect.arrayContaining(before));
  expect(await Promise.all(['the-3f2a', 'the3f2a', 'a_b', 'ab'].map(boardAt))).toEqual(['thé', 'thé', 'a_b', 'ab']);
});
