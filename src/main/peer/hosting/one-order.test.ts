import { expect, onTestFinished, test } from 'vitest';
import { nowInSeconds } from '#common/async/deadlines';
import { addressOfPrivateKey } from '#common/fivechan/keys';
import { never, startNode, temporaryFolder } from '#support/unit/ipfs-nodes';
import { NO_RULES } from '#support/unit/no-rules';
import { LocalPort } from '../manager/ports/local-port';
import { startPkc } from '../pkc';
import { runExchange } from '../posting/exchange';
import { PageWalk } from '../reading/pages';
import { toThread } from '../reading/threads';
import { signSubmission } from '../wire/publication';
import { hostedSource } from './hosted-source';

const OWNER = Buffer.alloc(32, 7).toString('base64');

test('the catalog and the manager agree that saged, removed and deleted replies do not bump', async () => {
  const { engine } = await startNode();
  const runner = await startPkc({ rpc: engine.rpc, folder: temporaryFolder(), challenges: {}, log: () => undefined });
  onTestFinished(() => runner.stop());
  const owner = addressOfPrivateKey(OWNER);
  const board = await runner.create({ roles: { [owner]: { role: 'owner' } }, settings: { challenges: [] } });
  await board.start(NO_RULES);
  await board.whenPublished();
  const source = hostedSource(engine, board);

  const port = new LocalPort(board);
  const start = nowInSeconds() - 100;
  async function send(second: number, submission: object): Promise<string> {
    const verdict = await runExchange(signSubmission(board.key, { ...submission, timestamp: start + second }, OWNER), {
      line: source.lineTo(source.copy!),
      board: source.copy!,
      poster: { network: 'local', address: owner },
      ask: async () => [],
      signal: never(),
    });
    expect(verdict).toMatchObject({ outcome: 'accepted' });
    return verdict.post?.id;
  }
  const post = (second: number, thread?: string) =>
    send(second, { kind: 'post', thread, text: `${second}`, quotes: [] });
  async function bumps(): Promise<unknown> {
    await board.whenPublished();
    const walk = new PageWalk(source, source.copy!);
    await walk.threads(never());
    return {
      catalog: [...walk.found.values()].map((entry) => toThread(entry, source.copy!.record).bumpedAt - start),
      manager: (await port.threads([])).map(({ bump }) => bump[0] - start),
    };
  }

  const thread = await post(0);
  await post(10, thread);
  const [deleted, removed] = [await post(20, thread), await post(30, thread)];
  await send(35, { kind: 'post', thread, text: 'No\nsage', quotes: [] });
  expect(await bumps()).toEqual({ catalog: [30], manager: [30] });
  await send(40, { kind: 'moderate', moderation: 'remove', postId: removed });
  expect(await bumps()).toEqual({ catalog: [20], manager: [20] });
  await send(50, { kind: 'delete', postId: deleted });
  expect(await bumps()).toEqual({ catalog: [10], manager: [10] });
});
