import { existsSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { missingReachPackages } from '../../scripts/test-namespace';
import { KUBO } from '../support/kubo';
import { skipOutsideNamespace } from '../support/namespace';
import { expect, isRunning, test as base, type FiveleafNode } from '../support/node';
import { solveSum } from '../support/posting';
import { ipnsTopicOf } from '../support/tracker';
import { Client } from '../today/client/client';
import { directSource } from '../today/client/source';
import type { Backend } from '../today/ipfs/backend';
import { SpamBlocker } from '../today/web/spam-blocker';
import { Names } from '../today/wire/names';
import { Ground } from './ground/ground';
import type { Machine } from './ground/machine';

export const ENGINES = ['embedded', 'kubo'] as const;
/** For a wait that takes in a back-off or a renewal of the product. */
export const PATIENTLY = { timeout: 150_000, intervals: [500] };

type Settings = Record<string, string | number | boolean>;

interface Fixtures {
  ground: Ground;
  /** A Fiveleaf on the machine, in public mode, whose only service is the ground's tracker. It is not started yet. */
  install: (machine: Machine, settings?: Settings) => Promise<FiveleafNode>;
}

export const test = base.extend<Fixtures>({
  ground: async ({}, provide, testInfo) => {
    skipOutsideNamespace(testInfo);
    testInfo.skip(missingReachPackages().length > 0 || !KUBO, 'A program is missing, which `scripts/e2e.ts` names.');
    const ground = await Ground.start(testInfo.parallelIndex + 1);
    await provide(ground);
    await ground.stop();
  },
  // `newNode` comes after `ground`, so that the nodes are stopped before their machines are.
  install: async ({ ground, newNode }, provide, testInfo) => {
    const nodes: FiveleafNode[] = [];
    await provide(async (machine, settings = {}) => {
      const node = newNode();
      nodes.push(node);
      node.through = machine.through;
      // Without RESOLV_MULTI, the C library gives only a name's first address in the hosts file.
      Object.assign(node.variables, {
        FIVELEAF_NETWORK: '',
        RESOLV_MULTI: 'on',
        NODE_EXTRA_CA_CERTS: ground.authorityFile,
      });
      const services = {
        trackers: ground.tracker.url,
        gateways: '',
        pubsubProviders: '',
        nameResolvers: '',
        directory: '',
      };
      await node.serve();
      await Promise.all(
        Object.entries({ ...services, kuboPath: KUBO, network: 'public', ...settings }).map(([name, value]) =>
          node.json('settings', name, String(value)),
        ),
      );
      await node.stop();
      return node;
    });
    if (testInfo.status === testInfo.expectedStatus) return;
    for (const [index, body] of (await Promise.all(nodes.map(stateOf))).entries())
      await testInfo.attach(`state of node ${index}`, { body, contentType: 'text/plain' });
  },
});

/** What a node says of itself, to explain a failure. */
async function stateOf(node: FiveleafNode): Promise<string> {
  if (!existsSync(path.join(node.home, 'core.json')) || !isRunning(node.contact.pid)) return 'It is not running.';
  const answers = Promise.all([node.run(['seed', 'list', '--json']), node.run(['status', '--json'])]);
  return Promise.race([
    answers.then((all) => all.map(({ stdout, stderr }) => stdout + stderr).join('')),
    delay(10_000, 'It does not answer.', { ref: false }),
  ]);
}

/** Starts the node with a board that asks every poster a sum, and one thread. */
export async function hostBoard(node: FiveleafNode): Promise<{ host: FiveleafNode; board: string; thread: string }> {
  const board = await (await node.serve()).createBoard('Tea', 'math');
  return { host: node, board, thread: (await node.json('post', board, 'First cup')).id };
}

/** Writes a certificate for the name, and returns the settings that make a node serve browsers with it. */
export function webSocketSettings(ground: Ground, publicHost: string, webSocketPort = 443): Settings {
  const { cert, key } = ground.certify(publicHost);
  const [tlsCertificate, tlsKey] = ['cert', 'key'].map((part) => path.join(ground.folder, `${publicHost}.${part}`));
  writeFileSync(tlsCertificate!, cert);
  writeFileSync(tlsKey!, key);
  return { publicHost, webSocketPort, tlsCertificate: tlsCertificate!, tlsKey: tlsKey! };
}

/** The addresses that the tracker lists for both of the board's topics. */
export function listed({ tracker }: Ground, board: string): string[] {
  const [forRecords, forPosts] = [ipnsTopicOf(board), board].map((topic) =>
    Object.values(tracker.peersOf(topic)).flat(),
  );
  return forRecords!.filter((address) => forPosts!.includes(address));
}

export const verdictOn = async (node: FiveleafNode, board: string) => (await node.json('status')).reachability[board];

/** A Fiveleaf that knows only the board's key reads the thread, replies through the challenge, and sees its reply. */
export async function readAndReply(reader: FiveleafNode, board: string, text = 'Second cup'): Promise<void> {
  const { threads } = await reader.json('catalog', board);
  const thread = `${board}/thread/${threads.find((each: { text: string }) => each.text === 'First cup').id}`;
  const asked: string[] = [];
  const { code, stderr } = await reader.answering(['post', thread, text, '--ask'], (line) => {
    if (/\d+ ?[-+*] ?\d+/.test(line) && asked.push(line)) return solveSum(line);
    return undefined;
  });
  expect({ code, asked: asked.length }, stderr).toEqual({ code: 0, asked: 1 });
  await expect
    .poll(async () => (await reader.json('thread', thread)).posts.map((post: { text: string }) => post.text))
    .toContain(text);
}

/** The same by the strict stand-in for today's client, over a node that is not ours: Kubo, or libp2p in a browser. */
export async function readAndReplyStrictly(
  node: Pick<Backend, 'cat' | 'resolve' | 'subscribe' | 'send'>,
  board: string,
  content = 'Third cup',
): Promise<void> {
  const client = new Client(directSource(node), node, { names: new Names(), blocker: new SpamBlocker() });
  const thread = (await client.read(board)).threads.find(({ comment }) => comment.content === 'First cup')!;
  const verdict = await client.reply(
    board,
    thread.cid,
    { content },
    { answer: ({ challenge }) => solveSum(challenge) },
  );
  expect(verdict).toMatchObject({ success: true, challenges: expect.any(Object) });
  await expect
    .poll(async () => [...(await client.read(board)).posts.values()].map(({ comment }) => comment.content))
    .toContain(content);
}

export { expect };
