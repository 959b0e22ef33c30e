import path from 'node:path';
import { decode } from '@ipld/dag-pb';
import Sqlite from 'better-sqlite3';
import { expect, onTestFinished } from 'vitest';
import { DbHandler } from '../../../node_modules/@pkcprotocol/pkc-js/dist/node/runtime/node/community/db-handler.js';
import { hashOf, parseCid } from '../../../src/main/peer/ipfs/block-format';
import { KuboApi } from '../../../src/main/peer/ipfs/kubo/api';
import { boardFile, startPkc, type HostedBoard } from '../../../src/main/peer/pkc';
import { markChanged } from '../../../src/main/peer/pkc/database/changes';
import { createPublisherTables, dropRebuildableTables } from '../../../src/main/peer/pkc/database/publisher-tables';
import { Edition } from '../../../src/main/peer/pkc/publishing/edition';
import { IpfsNode } from '../../../src/main/peer/pkc/publishing/ipfs-node';
import { Stats } from '../../../src/main/peer/pkc/publishing/stats';
import type { BoardFields } from '../../../src/main/peer/wire/board-fields';
import { Client } from '../../today/client/client';
import { directSource } from '../../today/client/source';
import { KuboBackend } from '../../today/ipfs/kubo';
import { SpamBlocker } from '../../today/web/spam-blocker';
import { now, omit, type Fields } from '../../today/wire/json';
import { Key } from '../../today/wire/key';
import { Names } from '../../today/wire/names';
import type { PublicationType } from '../../today/wire/shapes';
import { fillBoard, type BoardShape } from '../full-board';
import { all, never, startNode, startPair, temporaryFolder, type TestNode } from './ipfs-nodes';
import { NO_RULES } from './no-rules';

/** Today's strict client, reading the record that `recordCid` gives straight from the node's store. */
function clientOn({ engine }: TestNode, recordCid: () => string) {
  const backend = new KuboBackend(engine.rpc);
  onTestFinished(() => backend.stop());
  const source = directSource({ cat: (...args) => backend.cat(...args), resolve: async () => `/ipfs/${recordCid()}` });
  return new Client(source, backend, { names: new Names(), blocker: new SpamBlocker() });
}

const pinsOf = async ({ kubo }: TestNode) => (await all(kubo.pin.ls())).map(({ cid }) => String(cid));

/** A board that runs in the test's process, and a second node that posts to it. */
export async function hostBoard(fields: BoardFields = {}) {
  const [node, visitor] = await startPair();
  const home = temporaryFolder();
  const folder = path.join(home, 'pkc');
  const runner = await startPkc({ rpc: node.engine.rpc, folder, challenges: {}, log: () => undefined });
  onTestFinished(() => runner.stop());
  const staff = new Key();
  let board = await runner.create({
    roles: { [staff.address]: { role: 'owner' } },
    settings: { challenges: [] },
    ...fields,
  });
  const { address } = board;
  const [reader, poster] = [clientOn(node, () => board.recordCid!), clientOn(visitor, () => board.recordCid!)];

  async function start() {
    await board.start(NO_RULES);
    await board.whenPublished();
    await visitor.engine.whenTopicHasPeer(address, never());
    await poster.open(address);
  }
  await start();

  function inDatabase<T>(use: (db: Sqlite.Database) => T): T {
    const db = new Sqlite(boardFile(folder, address));
    try {
      return use(db);
    } finally {
      db.close();
    }
  }

  const send = (kind: PublicationType, fields: Fields, author = new Key()) => {
    const publication = poster.sign(address, fields, author);
    return publication.then((signed) => poster.send(address, { [kind]: signed }));
  };
  let scratch: TestNode | undefined;

  return {
    node,
    visitor,
    runner,
    staff,
    address,
    inDatabase,
    send,
    get board(): HostedBoard {
      return board;
    },
    async accept(kind: PublicationType, fields: Fields, author?: Key): Promise<string> {
      const verdict = await send(kind, fields, author);
      expect(verdict).toMatchObject({ success: true });
      return verdict.cid ?? '';
    },
    async restart(whileStopped?: () => unknown) {
      await board.stop();
      await whileStopped?.();
      board = await runner.open(address);
      await start();
    },
    async fill(shape: BoardShape): Promise<string[]> {
      let threads: string[] = [];
      await this.restart(() => (threads = fillBoard(home, address, shape)));
      return threads;
    },
    /** Verifies all that the board publishes, once that is up to date. */
    async read() {
      await board.whenPublished();
      return { ...(await reader.read(address)), client: reader };
    },
    /** The pins that are neither posts nor the blocks of the board's two topics. */
    async pinnedPages() {
      const posts = new Set(inDatabase((db) => db.prepare('SELECT cid FROM comments').pluck().all()));
      return (await pinsOf(node)).filter((cid) => cid.startsWith('Qm') && !posts.has(cid));
    },
    /** The names in the folder of updates, and the pages that it links: the board's own, or those of a rebuilt copy. */
    async folderOfUpdates(rebuilt?: { record: Fields }) {
      const [folder] = Object.values<string>((rebuilt?.record ?? board.record!).postUpdates ?? {});
      const db = new Sqlite(path.join((rebuilt ? scratch! : node).folder, 'ipfs.sqlite'), { readonly: true });
      const read = db.prepare<[string], Buffer>('SELECT data FROM blocks WHERE hash = ?').pluck();
      const linksOf = (cid: string) =>
        decode(read.get(hashOf(parseCid(cid)))!).Links.map(({ Name, Hash }) => [Name!, String(Hash)]);
      const top = folder ? linksOf(folder) : [];
      const lists = top
        .flatMap((link) => (link[0] === 'pages' ? [link] : linksOf(link[1]!)))
        .filter(([name]) => name === 'pages');
      const pages = lists.flatMap(([, cid]) => linksOf(cid!).map(([name]) => name!));
      db.close();
      return { names: top.map(([name]) => name!), pages };
    },
    /** Publishes a copy of pkc-js's tables on another node, with nothing that the publisher has stored or pinned. */
    async rebuild() {
      const other = (scratch ??= await startNode());
      const file = path.join(temporaryFolder(), 'copy');
      inDatabase((db) => db.prepare('VACUUM INTO ?').run(file));
      const db = new Sqlite(file);
      dropRebuildableTables(db);
      const tables = Object.assign(Object.create(DbHandler.prototype), { _db: db, _transactionDepth: 0 });
      createPublisherTables(tables);
      markChanged(tables, 'unpublished');
      const ipfs = new IpfsNode(new KuboApi(other.engine.rpc.url, other.engine.rpc.authorization), address, never());
      await ipfs.unpin(await pinsOf(other));
      await ipfs.removeAllThreads();
      // The copy's record is read by its CID, and must not replace the board's own.
      ipfs.publishName = async () => undefined;
      const state = db.prepare(`SELECT value FROM keyv WHERE key = 'keyv:INTERNAL_COMMUNITY'`).pluck().get();
      const seed = Buffer.from(JSON.parse(String(state)).value.signer.privateKey, 'base64');
      const round = { tables, node: ipfs, board: address, seed, pages: board.pages, now: now() };
      const heading = omit(board.record!, 'signature', 'posts', 'updatedAt');
      const { cid } = await new Edition(round, never()).publish(heading, new Stats());
      db.close();
      const client = clientOn(other, () => cid);
      return { ...(await client.read(address)), client, pinnedPages: await pinsOf(other) };
    },
  };
}

export type TestBoard = Awaited<ReturnType<typeof hostBoard>>;
