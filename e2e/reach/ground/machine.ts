import { execFileSync, spawn, type ChildProcessWithoutNullStreams } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';

/** Debian keeps `nft` and `miniupnpd` outside an ordinary user's PATH. */
export const SYSTEM_ENV = { ...process.env, PATH: `${process.env.PATH}:/usr/sbin:/sbin` };

/** Runs a shell script in the test's own namespace, or `through` a machine's. */
export function shell(script: string, through: string[] = []): string {
  return execFileSync('env', [...through, 'sh', '-ec', script], { env: SYSTEM_ENV, encoding: 'utf8', stdio: 'pipe' });
}

/** A computer: a network namespace with its own name service. It lasts until it is stopped or the test's process ends. */
export class Machine {
  /** Its IPv4 address, once it has one. */
  ip = '';
  ip6 = '';
  readonly pid: number;
  /** The prefix that runs a command on this machine. */
  readonly through: string[];
  readonly #processes: ChildProcessWithoutNullStreams[];

  private constructor(holder: ChildProcessWithoutNullStreams) {
    this.pid = holder.pid!;
    this.through = ['nsenter', `--target=${this.pid}`, '--net', '--mount', `--wd=${process.cwd()}`];
    this.#processes = [holder];
  }

  /** `etc` has the machine's `hosts`, `resolv.conf` and `nsswitch.conf`, which keep every lookup inside it. */
  static async start(etc: string): Promise<Machine> {
    const script = `for file in hosts resolv.conf nsswitch.conf; do mount --bind "$0/$file" "/etc/$file"; done
      ip link set lo up
      echo 0 >/proc/sys/net/ipv6/conf/default/accept_dad
      echo ready
      exec cat`;
    const holder = spawn('unshare', ['--net', '--mount', 'sh', '-ec', script, etc], { env: SYSTEM_ENV });
    await whenSaid(holder, /ready/);
    return new Machine(holder);
  }

  run(script: string): string {
    return shell(script, this.through);
  }

  /** Starts a program that is stopped with the machine. */
  spawn(command: string[], variables: NodeJS.ProcessEnv = {}): ChildProcessWithoutNullStreams {
    const [program = '', ...args] = [...this.through, ...command];
    const child = spawn(program, args, { env: { ...SYSTEM_ENV, ...variables } });
    this.#processes.push(child);
    return child;
  }

  async stop(): Promise<void> {
    await Promise.all(this.#processes.map(kill));
  }
}

export async function kill(child: ChildProcessWithoutNullStreams): Promise<void> {
  if (child.kill('SIGKILL')) await once(child, 'exit');
}

/** Waits for a line of a program's output, and fails with all of the output if the program ends first. */
export function whenSaid(child: ChildProcessWithoutNullStreams, line: RegExp): Promise<void> {
  const said: string[] = [];
  return new Promise((resolve, reject) => {
    for (const stream of [child.stdout, child.stderr])
      createInterface(stream).on('line', (text) => (line.test(text) ? resolve() : said.push(text)));
    child.on('error', reject).on('close', () => reject(new Error(`${child.spawnargs.join(' ')}: ${said.join('\n')}`)));
  });
}
