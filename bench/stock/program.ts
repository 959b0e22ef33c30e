// The baseline: a process with unbundled, unpatched pkc-js. It does one job, reports it, and stays until it is killed.
import { startStockNode } from '../../e2e/support/stock-node';
import type { Community, LocalCommunity } from '../../src/main/peer/pkc/types';
import { timed, until } from '../measure';
import { listAll, type Lists, type Page } from './pages';
import type { StockJob, StockReport } from './run';

const job = JSON.parse(process.argv[2] ?? '') as StockJob;
const { pkc, engine } = await startStockNode(job.kind === 'read' ? [job.peer] : [], {}, job.folder);

async function read(thread: string, replies: number): Promise<void> {
  const { signal } = new AbortController();
  // pkc-js backs off for seconds if it asks before the IPNS record has arrived, which would slow the baseline unfairly.
  await engine.askPeersForName(job.board, signal);
  const community = await pkc.getCommunity({ address: job.board });
  const threads = await listAll(community.raw.communityIpfs?.posts as Lists, pagesOf(community.posts));
  const entry = threads.find(({ commentUpdate }) => commentUpdate.cid === thread);
  const opener = await pkc.createComment({ cid: thread, raw: entry } as Parameters<typeof pkc.createComment>[0]);
  const found = await listAll(entry?.commentUpdate.replies, pagesOf(opener.replies));
  if (found.length !== replies) throw new Error('The thread is not whole.');
}

/** pkc-js verifies each page that it fetches. */
function pagesOf(pager: Pick<Community['posts'], 'getPage'>): (cid: string) => Promise<Page> {
  return async (cid) => {
    const { comments, nextCid } = await pager.getPage({ cid });
    return { comments: comments.map(({ raw }) => raw), nextCid } as Page;
  };
}

async function host(): Promise<void> {
  const community = (await pkc.createCommunity({ address: job.board })) as LocalCommunity;
  await community.start();
  await until(() => community.startedState === 'succeeded');
}

if (job.kind === 'read') await until(() => engine.network().connectedCount > 0);
const ms = await timed(() => (job.kind === 'read' ? read(job.thread, job.replies) : host()));
process.send?.({ ms, peer: engine.network().addresses[0] ?? '' } satisfies StockReport);
process.once('disconnect', () => process.exit());
