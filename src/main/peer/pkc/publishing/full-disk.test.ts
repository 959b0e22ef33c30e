import Sqlite from 'better-sqlite3';
import { expect, onTestFinished, test, vi } from 'vitest';
import { nowInSeconds } from '#common/async/deadlines';
import { addressOfPrivateKey } from '#common/fivechan/keys';
import { never, startNode, temporaryFolder } from '#support/unit/ipfs-nodes';
import { NO_RULES } from '#support/unit/no-rules';
import { hostedSource } from '../../hosting/hosted-source';
import { runExchange } from '../../posting/exchange';
import { signSubmission } from '../../wire/publication';
import { startPkc } from '..';

const AUTHOR = Buffer.alloc(32, 7).toString('base64');

async function startBoard() {
  const { engine } = await startNode();
  const runner = await startPkc({ rpc: engine.rpc, folder: temporaryFolder(), challenges: {}, log: () => undefined });
  onTestFinished(() => runner.stop());
  const board = await runner.create({ settings: { challenges: [] } });
  await board.start(NO_RULES);
  await board.whenPublished();
  const source = hostedSource(engine, board);
  const post = () =>
    runExchange(
      signSubmission(board.key, { kind: 'post', text: 'Hi', quotes: [], timestamp: nowInSeconds() }, AUTHOR),
      {
        line: source.lineTo(source.copy!),
        board: source.copy!,
        poster: { network: 'local', address: addressOfPrivateKey(AUTHOR) },
        ask: async () => [],
        signal: never(),
      },
    );
  return { board, post };
}

/** Fails each write that has a text parameter that `isRefused` picks, with SQLite's error for a full disk. */
function refuseWrites(isRefused: (text: string) => boolean): void {
  const db = new Sqlite(':memory:');
  const statements = Object.getPrototypeOf(db.prepare('SELECT 1'));
  db.close();
  const { run } = statements;
  const spy = vi.spyOn(statements, 'run').mockImplementation(function (this: unknown, ...values: unknown[]) {
    const texts = values.map((value) => (value instanceof Uint8Array ? Buffer.from(value).toString() : String(value)));
    if (texts.some(isRefused)) throw new Sqlite.SqliteError('database or disk is full', 'SQLITE_FULL');
    return run.apply(this, values);
  });
  onTestFinished(() => spy.mockRestore());
}

test('a board publishes again after the disk was too full for its record', async () => {
  const { board, post } = await startBoard();
  let isFull = true;
  refuseWrites((text) => isFull && text.includes('"lastPostCid":"Qm'));
  board.diskFaults.listen(() => (isFull = false));
  const published = board.changes.next(never());
  const { post: accepted } = await post();
  await published;
  expect(isFull).toBe(false);
  expect(board.record?.lastPostCid).toBe(accepted.id);
});

test('a post that the engine has no room for is refused at the first try', async () => {
  const { post } = await startBoard();
  let tries = 0;
  refuseWrites((text) => text.includes('"content":"Hi"') && ++tries > 0);
  expect(await post()).toMatchObject({ outcome: 'refused', reason: expect.stringMatching(/disk.* is full/) });
  expect(tries).toBe(1);
});
