import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { BUILT_IN, resolveLifecycle, type Lifecycle, type Overrides } from '#shared/model/lifecycle';
import { summarise, type PostFacts, type ThreadFacts } from './facts';
import { plan, previewOf, updateTimers, withActionsDone, type Timers } from './planner';

const NOW = 10_000;

const thread = (id: string, bumpedAt: number, facts: Partial<ThreadFacts> = {}): ThreadFacts => ({
  id,
  timestamp: 0,
  title: () => id,
  pinned: false,
  archived: false,
  unlisted: false,
  replyCount: 0,
  storedReplies: 0,
  bump: [bumpedAt, 0],
  purgeable: [],
  ...facts,
});

const planned = (threads: ThreadFacts[], settings: Overrides, timers: Record<string, number> = {}) =>
  plan(threads, new Map(Object.entries(timers)), resolveLifecycle({ pages: 1 }, settings), NOW).map(
    ({ kind, postId, rule }) => `${kind} ${postId} ${rule}`,
  );

describe('plan', () => {
  it('archives the oldest bump, not the new thread that has no replies', () => {
    const threads = [thread('A', 1, { replyCount: 1 }), thread('B', 2, { replyCount: 1 }), thread('new', 3)];
    expect(planned(threads, { perPage: 2 })).toEqual(['archive A capacity']);
  });

  it('brings back the threads that rank within the capacity once staff have made room', () => {
    const back = { archived: true, mayReturn: true };
    const threads = [thread('A', 1), thread('B', 2, back), thread('C', 3, back), thread('D', 4, { archived: true })];
    const overdue = { B: 0, C: 0 };
    expect(planned(threads, { perPage: 2, archivePurgeSeconds: 1 }, overdue)).toEqual([
      'unarchive C capacity',
      'unarchive B capacity',
      'archive A capacity',
    ]);
    expect(planned(threads, { perPage: 1 })).toEqual(['unarchive C capacity', 'archive A capacity']);
  });

  it('brings back no thread that is still full, or whose rule has been switched off', () => {
    const filled = { archived: true, mayReturn: true, reason: BUILT_IN.moderationReasons.archiveBumpLimit };
    const threads = [thread('A', 1, { ...filled, replyCount: 5 }), thread('B', 2, { ...filled, replyCount: 4 })];
    expect(planned(threads, { bumpLimit: 5 })).toEqual(['unarchive B bumpLimit']);
    expect(planned(threads, { bumpLimit: 5, atBumpLimit: 'sink' })).toEqual([]);
    expect(planned([thread('C', 1, { archived: true, mayReturn: true })], { enabled: { capacity: false } })).toEqual(
      [],
    );
  });

  it('previews a purge with all the threads and replies that it erases', () => {
    const post = (id: string, parent?: string, more: Partial<PostFacts> = {}) => ({
      id,
      parent,
      timestamp: 0,
      author: 'a',
      ...more,
    });
    const replies = [post('1', 'A', { deleted: true }), post('2', '1'), post('3', 'A', { removed: true })];
    const threads = [
      thread('A', 1, summarise(post('A'), replies)),
      thread('B', 2, { archived: true, storedReplies: 6 }),
    ];
    const { actions } = previewOf(
      threads,
      new Map([['B', 0]]),
      resolveLifecycle({ archivePurgeSeconds: 1 }),
      NOW,
      false,
    );
    expect(actions.map(({ erases }) => erases)).toEqual([
      { threads: 0, replies: 2 },
      { threads: 1, replies: 6 },
    ]);
  });

  it('gives no slot to a thread that is archived, or about to be', () => {
    const others = [thread('A', 1), thread('B', 2), thread('D', 4)];
    expect(planned([...others, thread('C', 3, { archived: true })], { perPage: 3 })).toEqual([]);
    expect(planned([...others, thread('C', 3, { replyCount: 5 })], { perPage: 3, bumpLimit: 5 })).toEqual([
      'archive C bumpLimit',
    ]);
  });

  it('purges only once the time is over', () => {
    const threads = [thread('due', 1, { archived: true }), thread('just', 1, { archived: true })];
    expect(planned(threads, { archivePurgeSeconds: 60 }, { due: NOW - 61, just: NOW - 60 })).toEqual([
      'purge due retention',
    ]);
  });

  it('takes each reason from the nearest layer that has it', () => {
    const settings = resolveLifecycle(
      { bumpLimit: 1, moderationReasons: { archiveBumpLimit: 'Full' } },
      { moderationReasons: { purgeDeleted: 'Gone' } },
    );
    const threads = [thread('A', 1, { replyCount: 1, purgeable: [{ id: 'r', timestamp: 0 }] })];
    expect(plan(threads, new Map(), settings, NOW).map(({ reason }) => reason)).toEqual(['Full', 'Gone']);
  });
});

describe('for any board and settings', () => {
  const small = fc.integer({ min: 1, max: 4 });
  const rarely = fc.nat(4).map((n) => n === 0);
  const often = rarely.map((value) => !value);
  const oneThread = fc.record({
    at: fc.nat(20),
    pinned: rarely,
    archived: rarely,
    unlisted: rarely,
    deleted: rarely,
    replyCount: fc.nat(4),
    age: fc.option(fc.nat(8)),
  });
  const boards = fc.array(oneThread, { maxLength: 25, size: 'max' }).map((specs) => ({
    threads: specs.map(({ at, deleted, pinned, archived, unlisted, replyCount }, index) =>
      thread(`t${index}`, at, {
        pinned,
        archived,
        unlisted,
        replyCount,
        purgeable: deleted ? [{ id: unlisted ? `t${index}` : `r${index}`, timestamp: 0 }] : [],
      }),
    ),
    timers: new Map(specs.flatMap(({ age }, index) => (age === null ? [] : [[`t${index}`, NOW - age] as const]))),
  }));
  const enabled = fc.record({ capacity: often, bumpLimit: often, retention: often, purgeDeleted: often });
  const lifecycles = fc
    .record({ perPage: small, pages: small, bumpLimit: small, archivePurgeSeconds: small, enabled })
    .map((each) => resolveLifecycle(each));

  function holds(title: string, test: (threads: ThreadFacts[], timers: Timers, settings: Lifecycle) => void) {
    it(title, () =>
      fc.assert(
        fc.property(boards, lifecycles, ({ threads, timers }, settings) => {
          test(threads, timers, settings);
        }),
        { seed: 5, numRuns: 1000 },
      ),
    );
  }
  const isLive = ({ pinned, archived, unlisted }: ThreadFacts) => !pinned && !archived && !unlisted;

  holds('a pinned thread is never touched, and no post is touched twice', (threads, timers, settings) => {
    const touched = plan(threads, timers, settings, NOW).map(({ postId }) => postId);
    expect(threads.filter(({ id, pinned }) => pinned && touched.includes(id))).toEqual([]);
    expect(new Set(touched).size).toBe(touched.length);
  });

  holds(
    'the board is never over capacity afterwards, and loses only its oldest threads',
    (threads, timers, settings) => {
      const actions = plan(threads, timers, { ...settings, enabled: { ...settings.enabled, capacity: true } }, NOW);
      const live = withActionsDone(threads, actions).filter(isLive);
      const fallen = threads.filter(({ id }) =>
        actions.some(({ postId, rule }) => postId === id && rule === 'capacity'),
      );
      expect(live.length).toBeLessThanOrEqual(settings.perPage * settings.pages);
      if (fallen.length > 0) expect(live).toHaveLength(settings.perPage * settings.pages);
      expect(Math.max(...fallen.map(({ bump }) => bump[0]))).toBeLessThanOrEqual(
        Math.min(...live.map(({ bump }) => bump[0])),
      );
    },
  );

  holds('a second run plans nothing', (threads, stored, settings) => {
    const timers = updateTimers(threads, stored, NOW);
    const after = withActionsDone(threads, plan(threads, timers, settings, NOW));
    expect(plan(after, updateTimers(after, timers, NOW), settings, NOW)).toEqual([]);
  });

  holds('a live thread is never purged, whatever timer it once had', (threads, timers, settings) => {
    const purged = plan(threads, timers, settings, NOW).flatMap(({ kind, postId }) =>
      kind === 'purge' ? [postId] : [],
    );
    expect(threads.filter((each) => isLive(each) && purged.includes(each.id))).toEqual([]);
  });

  holds('a rule that is off does nothing', (threads, timers, settings) => {
    expect(plan(threads, timers, settings, NOW).filter(({ rule }) => !settings.enabled[rule])).toEqual([]);
  });
});

describe('summarise', () => {
  /** `a<op by ann deleted` is the post `a`, a reply to `op`. */
  function summary(...specs: string[]) {
    const [op, ...replies] = specs.map((spec, index): PostFacts => {
      const [, id = '', parent, author = '', state] = /^(\w+)(?:<(\w+))? by (\w+) ?(\w*)$/.exec(spec)!;
      return {
        id,
        parent,
        author,
        number: index + 1,
        timestamp: index + 1,
        deleted: state === 'deleted',
        removed: state === 'removed',
      };
    });
    const { purgeable, ...counts } = summarise(op!, replies);
    return { ...counts, purgeable: purgeable.map(({ id }) => id) };
  }

  it('lets no deleted or removed reply count or bump, nor those under it', () => {
    expect(summary('op by x', 'a<op by y', 'b<op by y removed', 'c<b by z')).toEqual({
      replyCount: 1,
      storedReplies: 3,
      bump: [2, 2],
      purgeable: [],
    });
  });

  it('spares a deleted post while another’s reply is under it, at any depth', () => {
    expect(summary('op by x', 'a<op by y deleted', 'b<a by y deleted', 'c<b by z').purgeable).toEqual([]);
    expect(summary('op by x deleted', 'a<op by y', 'b<op by z deleted').purgeable).toEqual(['b']);
  });

  it('purges the top of what is all deleted or the same author’s', () => {
    expect(summary('op by x', 'a<op by y deleted', 'b<a by z deleted', 'c<a by y').purgeable).toEqual(['a']);
  });

  it('takes a chain of any depth', () => {
    const chain = Array.from({ length: 20_000 }, (_, index) => `p${index + 1}<p${index} by x`);
    expect(summary('p0 by x', ...chain).replyCount).toBe(20_000);
  });
});
