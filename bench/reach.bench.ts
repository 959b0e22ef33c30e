import { execFileSync, spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { Ground } from '../e2e/reach/ground/ground';
import type { Machine } from '../e2e/reach/ground/machine';
import { canMakeNamespace, isInTestNamespace, namespaceCommand } from '../scripts/test-namespace';
import { median, note, report, timed } from './measure';

const ROUNDS = 5;
const TARGET_MS = 10_000;
/** Long enough for the pauses between a reader's lookups to have grown to half a minute. */
const WAITED_MS = 35_000;

interface Installed {
  run(...args: string[]): string;
  /** Whether the command succeeds. */
  tries(...args: string[]): Promise<boolean>;
  /** Returns the function that stops the server. */
  serve(): () => Promise<unknown>;
}

function install(ground: Ground, machine: Machine): Installed {
  const home = path.join(ground.folder, `home-${machine.pid}`);
  const env = { ...process.env, FIVELEAF_HOME: home, FIVELEAF_NETWORK: '', NODE_EXTRA_CA_CERTS: ground.authorityFile };
  const command = [...machine.through, process.execPath, 'bin/fiveleaf.js'];
  const start = (args: string[]): ChildProcess => spawn('env', [...command, ...args], { env, stdio: 'ignore' });
  const run = (...args: string[]): string =>
    execFileSync('env', [...command, ...args], { env, encoding: 'utf8', stdio: 'pipe' }).trim();
  for (const name of ['gateways', 'pubsubProviders', 'nameResolvers', 'directory']) run('settings', name, '');
  run('settings', 'trackers', ground.tracker.url);
  return {
    run,
    tries: async (...args) => (await once(start(args), 'exit'))[0] === 0,
    serve() {
      const server = start(['serve']);
      return () => (server.kill() ? once(server, 'exit') : Promise.resolve());
    },
  };
}

interface Case {
  name: string;
  place(ground: Ground): Promise<Machine>;
  /** Whether the reader has been asking for the board since long before the host starts. */
  hasWaited?: boolean;
  seeder?: boolean;
}

/** The milliseconds from starting `fiveleaf serve` on the host to a reader's `fiveleaf catalog` succeeding. */
async function timeToFind(each: Case): Promise<number> {
  const ground = await Ground.start(1);
  try {
    const [host, reader] = [install(ground, await each.place(ground)), install(ground, (await ground.home()).laptop)];
    host.run('settings', 'peerPort', '4001');
    const board = host.run('board', 'create', '--title', 'Tea');
    for (const node of [host, reader]) node.run('settings', 'network', 'public');
    if (each.seeder) {
      const seeder = install(ground, await ground.server());
      seeder.run('seed', 'add', board);
      seeder.run('settings', 'network', 'public');
      ground.atEnd(seeder.serve());
    }
    // Only a host that has run before is on the tracker.
    if (each.hasWaited) await host.tries('status');
    ground.atEnd(reader.serve());
    await reader.tries('status');
    const read = async (): Promise<void> => {
      while (!(await reader.tries('catalog', board)));
    };
    const reading = read();
    if (each.hasWaited) await delay(WAITED_MS);
    ground.atEnd(host.serve());
    return await timed(() => reading);
  } finally {
    await ground.stop();
  }
}

const CASES: Case[] = [
  { name: 'Found on a public address', place: (ground) => ground.server() },
  { name: 'Found by a reader who has long waited', place: (ground) => ground.server(), hasWaited: true },
  {
    name: 'Found behind UPnP',
    async place(ground) {
      const home = await ground.home();
      await home.startUpnp();
      return home.laptop;
    },
  },
  {
    name: 'Found behind a forwarded port',
    async place(ground) {
      const home = await ground.home();
      home.forward(4001);
      return home.laptop;
    },
  },
  { name: 'Found through a seeder', place: async (ground) => (await ground.home()).laptop, seeder: true },
];

if (isInTestNamespace()) {
  for (const each of CASES) {
    const times: number[] = [];
    for (let round = 0; round < ROUNDS; round++) times.push(await timeToFind(each));
    const [middle, slowest] = [median(times), Math.max(...times)].map((ms) => (ms / 1000).toFixed(1));
    report(each.name, `${middle} s, slowest ${slowest} s`, '10 s', Math.max(...times) <= TARGET_MS);
  }
} else if (canMakeNamespace()) {
  const [program = '', ...args] = [...namespaceCommand(), ...process.argv];
  process.exitCode = spawnSync(program, args, { stdio: 'inherit' }).status ?? 1;
} else {
  note('Finding a board', 'skipped: it needs Linux and the right to make a network namespace');
}
