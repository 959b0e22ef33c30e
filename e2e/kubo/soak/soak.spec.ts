import { hash } from 'node:crypto';
import { setTimeout as delay } from 'node:timers/promises';
import type { ThreadRef } from '../../../src/shared/model/refs';
import { inThread, on, textsOf } from '../../support/api';
import { KUBO, kuboOf, test } from '../../support/kubo';
import { expect, familyOf, isRunning } from '../../support/node';
import { footprintOf, locksLeft } from './footprint';
import { User } from './user';

// The seed decides what each user does, what is killed and after what pause. How those interleave is up to the machine.
const SEED = Number(process.env.FIVELEAF_SOAK_SEED ?? 1);
const KILLS = Number(process.env.FIVELEAF_SOAK_KILLS ?? 5);
/** How many posts are made and purged again in each of the three rounds in which nothing is killed. */
const CHURN = KILLS;
/** The disk growth that is allowed for each purge, since a board keeps a record of it. */
const KILOBYTES_PER_PURGE = 2;
/** How much disk use may vary: a host drops a record and its pages only some time after the next record is out. */
const DISK_SWING = 0.15;

/** Returns a generator of random whole numbers below a limit. The same seed and name give the same sequence. */
function dice(name: string) {
  let throws = 0;
  return (below: number) => hash('sha256', `${SEED} ${name} ${throws++}`, 'buffer').readUInt32BE() % below;
}

test(`every post survives, once, while ${KILLS} processes are killed (seed ${SEED})`, async ({ newNode }) => {
  test.setTimeout(240_000 + KILLS * 30_000);
  const nodes = await Promise.all([0, 1, 2].map(() => newNode().serve()));
  const onKubo = (SEED + 1) % nodes.length;
  await nodes[onKubo]!.set({ engine: 'kubo', kuboPath: KUBO });
  const users = ['host', 'first reader', 'second reader'].map((name, index) => new User(name, nodes[index]!));
  const [host, ...readers] = users as [User, User, User];
  const [board] = await Promise.all([host.node.createBoard(), ...readers.map(({ node }) => node.address())]);
  const address = await host.node.address();
  for (const reader of readers) await reader.persist((api) => api.call('peers.add', { address }));

  /** What each thread should hold, by text. */
  const threads: {
    ref: ThreadRef;
    texts: string[];
    purgeable: Map<string, string>;
    purged: string[];
    files: number;
  }[] = [];
  const saved = new Map(users.map((user) => [user, new Set<(typeof threads)[number]>()]));
  async function startThread(user: User, text: string, colour?: string) {
    const ref = inThread(board, await user.post(on(board), text, colour));
    threads.push({ ref, texts: [text], purgeable: new Map(), purged: [], files: colour ? 1 : 0 });
  }
  await startThread(host, 'The first thread', '#336699');

  let [done, isOver] = [0, false];
  async function keepBusy(user: User) {
    const roll = dice(user.name);
    for (let count = 0; !isOver; count++, done++) {
      const [text, thread, choice] = [`${user.name} ${count}`, threads[roll(threads.length)]!, roll(20)];
      const [[victim, victimId] = []] = thread.purgeable;
      if (choice < 2) {
        await startThread(user, text, `#${roll(0xffffff).toString(16).padStart(6, '0')}`);
      } else if (choice < 6) {
        await user
          .persist((api) => api.call('archive.saveWhole', { ...thread.ref, media: 'full' }))
          .then(
            () => saved.get(user)!.add(thread),
            // The record that lists a very new thread may not have reached this node.
            (error) => expect(error.code).toBe('not-found'),
          );
      } else if (choice < 9 && user === host) {
        await user.moderate(thread.ref, thread.ref.thread, roll(2) ? 'pin' : 'unpin');
      } else if (choice < 14 && user === host && victim) {
        await user.moderate(thread.ref, victimId!, 'purge');
        thread.purgeable.delete(victim);
        thread.purged.push(victim);
      } else {
        const id = await user.post(thread.ref, text);
        thread.texts.push(text);
        // Purge only the host's posts: a reader whose verdict was lost cannot tell a purged post from
        // one that never arrived.
        if (user === host) thread.purgeable.set(text, id);
      }
    }
  }

  const everSeen = new Set<number>();
  const noteProcesses = () => nodes.flatMap((node) => familyOf(node.contact.pid)).forEach((pid) => everSeen.add(pid));
  async function keepKilling() {
    const roll = dice('killer');
    for (let count = 0; count < KILLS; count++) {
      const before = done;
      await expect.poll(() => done, { timeout: 120_000, intervals: [25] }).toBeGreaterThan(before + 2);
      await delay(roll(300));
      // The first five kills make sure that each kind of process is killed, most often on the host.
      const part = (['peer', 'kubo', 'core', 'core', 'peer'] as const)[count < 5 ? count : roll(5)]!;
      const user = users[part === 'kubo' ? onKubo : count < 3 ? 0 : roll(users.length)]!;
      await user.persist((api) => api.call('node.start', {}));
      noteProcesses();
      const pid = { core: user.node.contact.pid, peer: user.node.peerPid(), kubo: kuboOf(user.node) }[part]!;
      if (part === 'core') await user.killCore();
      else process.kill(pid, 'SIGKILL');
      await expect.poll(() => isRunning(pid)).toBe(false);
      if (part === 'kubo') await expect.poll(() => kuboOf(user.node), { timeout: 60_000 }).toBeDefined();
    }
  }
  await Promise.all([...users.map(keepBusy), keepKilling().finally(() => (isOver = true))]);

  const read = (user: User, ref: ThreadRef) =>
    user.persist((api) => api.call('thread.refresh', ref).then(() => api.call('thread.get', ref)));
  const settled = { timeout: 90_000, intervals: [100] };
  for (const user of users) {
    for (const thread of threads) {
      const living = thread.texts.filter((text) => !thread.purged.includes(text)).toSorted();
      const shown = async () => (await read(user, thread.ref)).posts.filter(({ removal }) => !removal);
      await expect.poll(async () => textsOf({ posts: await shown() }).toSorted(), settled).toEqual(living);
      if (!saved.get(user)!.has(thread)) continue;
      const save = () => user.persist((api) => api.call('archive.saveWhole', thread.ref));
      await expect.poll(save, settled).toMatchObject({ complete: true, missing: 0, files: thread.files });
      const kept = textsOf(await read(user, thread.ref));
      expect(thread.texts).toEqual(expect.arrayContaining(kept));
      expect(new Set(kept).size).toBe(kept.length);
    }
    const listed = await user.persist((api) => api.call('board.get', on(board)));
    expect(listed.threads.map(({ op }) => op.id).toSorted()).toEqual(threads.map(({ ref }) => ref.thread).toSorted());
    expect(await user.persist((api) => api.call('outbox.list', {}))).toEqual([]);
    expect(await user.node.json('archive', 'check')).toMatchObject({ damage: [], missing: 0 });
  }

  // With nothing killed and nothing added for good, neither memory nor disk may keep growing.
  for (const user of users) await user.persist((api) => api.call('settings.setSaving', { saveOwnThreads: false }));
  const scratch = inThread(board, await host.post(on(board), 'Made and purged'));
  for (const user of users) await user.persist((api) => api.call('view.follow', scratch));
  const whenAllShow = (count: number) =>
    Promise.all(
      users.map((user) => expect.poll(async () => (await read(user, scratch)).posts.length, settled).toBe(count)),
    );
  const spells = [];
  for (let spell = 0; spell < 3; spell++) {
    const ids = [];
    for (let count = 0; count < CHURN; count++)
      ids.push(await users[count % 3]!.post(scratch, `Churn ${spell} ${count}`));
    await whenAllShow(1 + CHURN);
    for (const id of ids) await host.moderate(scratch, id, 'purge');
    await whenAllShow(1);
    spells.push(await Promise.all(nodes.map(footprintOf)));
  }
  if (process.env.FIVELEAF_SOAK_KILLS) console.log(`${done} actions, ${threads.length} threads. In KB:`, spells);
  for (const [index, last] of spells[2]!.entries()) {
    const before = spells[1]![index]!;
    expect(last.disk - before.disk, `${users[index]!.name}’s disk`).toBeLessThan(
      before.disk * DISK_SWING + CHURN * KILOBYTES_PER_PURGE,
    );
    expect(last.memory / before.memory, `${users[index]!.name}’s memory`).toBeLessThan(1.25);
  }

  noteProcesses();
  await Promise.all(nodes.map((node) => node.stop()));
  await expect.poll(() => [...everSeen].filter(isRunning)).toEqual([]);
  expect(nodes.flatMap(locksLeft)).toEqual([]);
});
