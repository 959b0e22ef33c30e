import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Supervisor, type ChildState, type SupervisorOptions } from './supervisor';

interface Calls {
  begin(params: { refuse?: boolean }): null;
  describe(params: object): { pid: number; flags: string[] };
  shout(params: { text: string }): number;
  ignore(params: object): null;
  freeze(params: object): null;
}

const SCRIPT = `
// The answer to a ping may find the channel closed, which without a callback is an uncaught error.
const send = (message) => process.send(message, () => undefined);
const calls = {
  ping: () => null,
  begin({ refuse }) {
    if (refuse) throw new Error('No licence.');
    return null;
  },
  describe: () => ({ pid: process.pid, flags: process.execArgv }),
  shout: ({ text }) => (send({ event: text.toUpperCase() }), text.length),
  freeze: () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 60_000),
};
process.on('message', ({ id, method, params }) => {
  try {
    if (method !== 'ignore') send({ id, result: calls[method](params) });
  } catch ({ message }) {
    send({ id, error: { code: 'refused', message } });
  }
});
`;
const LIMITS = { stopMs: 100, pingSeconds: 0.05, failCallsAfterSeconds: 600, killAfterSeconds: 600 };

function supervise(options: Partial<SupervisorOptions<Calls, string>> = {}) {
  const folder = mkdtempSync(path.join(tmpdir(), 'fiveleaf-child-'));
  const script = path.join(folder, 'child.cjs');
  writeFileSync(script, SCRIPT);
  const [events, lines, states]: [string[], string[], ChildState[]] = [[], [], []];
  const supervisor = new Supervisor<Calls, string>({
    script,
    flags: ['--max-old-space-size=64'],
    limits: LIMITS,
    name: 'shouter',
    silenceHint: 'It may be hoarse.',
    logName: 'shouter',
    log: (line) => lines.push(line),
    backoff: { firstMs: 10, longestMs: 30 },
    steadyMs: Infinity,
    start: (child) => child.call('begin', {}),
    onEvent: (event) => events.push(event),
    ...options,
  });
  supervisor.stateChanges.listen((state) => states.push(state));
  onTestFinished(async () => {
    await supervisor.close();
    rmSync(folder, { recursive: true });
  });
  const next = (wanted: ChildState) =>
    new Promise<void>((resolve) => supervisor.stateChanges.listen((state) => state === wanted && resolve()));
  const pid = async () => (await supervisor.call('describe', {})).pid;
  return { supervisor, events, lines, states, next, pid };
}

test('starts the child for the first call, carries calls and events, and ends it for good on close', async () => {
  const { supervisor, events, states } = supervise();
  supervisor.tell('shout', { text: 'too early' });
  expect(states).toEqual([]);

  expect(await supervisor.call('shout', { text: 'hello' })).toBe(5);
  expect(events).toEqual(['HELLO']);
  const { pid, flags } = await supervisor.call('describe', {});
  expect(flags).toEqual(['--max-old-space-size=64']);

  await supervisor.close();
  expect(() => process.kill(pid, 0)).toThrow('ESRCH');
  await expect(supervisor.start()).rejects.toThrow('Fiveleaf is stopping.');
  expect(states).toEqual(['starting', 'running']);
});

test('a kill fails the waiting calls and restarts the child, later each time, until a restart is asked for', async () => {
  const { supervisor, lines, next, pid } = supervise();
  for (let kills = 0; kills < 3; kills++) {
    const waiting = supervisor.call('ignore', {});
    process.kill(await pid(), 'SIGKILL');
    const restarted = next('running');
    await expect(waiting).rejects.toThrow('Fiveleaf’s shouter stopped before it had finished. Try again.');
    await restarted;
  }
  const before = await pid();
  supervisor.restart('Its words have changed.');
  expect(await pid()).not.toBe(before);
  expect(supervisor.problem).toBeUndefined();
  expect(lines).toEqual([
    ...[10, 20, 30].map((ms) => `The shouter ended (SIGKILL). Restarting it in ${ms} ms.`),
    'Its words have changed. Restarting it in 10 ms.',
  ]);
});

test('a refused first call is the obstacle', async () => {
  const { supervisor } = supervise({
    start: (child) => child.call('begin', { refuse: true }),
    backoff: { firstMs: 600_000 },
  });
  await expect(supervisor.call('describe', {})).rejects.toThrow('No licence.');
  expect(supervisor).toMatchObject({ state: 'restarting', obstacle: { code: 'refused', message: 'No licence.' } });
});

test('a silent child fails its calls, and is killed if it does not exit on close', async () => {
  const { supervisor } = supervise({ limits: { ...LIMITS, failCallsAfterSeconds: 0.2 } });
  await expect(supervisor.call('freeze', {})).rejects.toThrow(
    'Fiveleaf’s shouter has not responded for 0.2 seconds. It may be hoarse.',
  );
  expect(supervisor.state).toBe('running');
  await supervisor.close();
});
