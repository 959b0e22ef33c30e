import { execFileSync, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { buffer } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { test as base, expect } from '@playwright/test';
import type { ApiClient } from '../../src/shared/api/client';
import { attachToCore } from '../../src/main/common/launch/core-connection';
import type { NetworkSettings } from '../../src/shared/model/network';
import { Services } from './services';

export const LAUNCHER = fileURLToPath(new URL('../../bin/fiveleaf.js', import.meta.url));

export interface Outcome {
  code: number | null;
  stdout: string;
  stderr: string;
}

export function isRunning(pid: number): boolean {
  try {
    // A zombie has ended, whether or not anything has collected it.
    return !execFileSync('ps', ['-o', 'stat=', '-p', String(pid)], { encoding: 'utf8' })
      .trim()
      .startsWith('Z');
  } catch {
    return false;
  }
}

/** The children of a process, or only those with `script` in their command line. */
export function childrenOf(pid: number, script = ''): number[] {
  const rows = execFileSync('ps', ['-Aww', '-o', 'pid=,ppid=,args='], { encoding: 'utf8' }).trim().split('\n');
  return rows
    .filter((row) => row.includes(script))
    .map((row) => row.trim().split(/\s+/).map(Number))
    .flatMap(([child, parent]) => (parent === pid ? [child!] : []));
}

/** The process and all its descendants. */
export function familyOf(pid: number): number[] {
  return [pid, ...childrenOf(pid).flatMap(familyOf)];
}

/** One data folder, and the real program running on it. */
export class FiveleafNode {
  readonly home = mkdtempSync(path.join(tmpdir(), 'fiveleaf-test-'));
  /** Added to the environment of whatever is started from now on. */
  readonly variables: NodeJS.ProcessEnv = {};
  /** The program that is started from now on. */
  launcher = LAUNCHER;
  /** The command that the program is started through, such as one that enters a network namespace. */
  through: string[] = [];
  /** The URL that logs a browser in. It stays the same across restarts. */
  url = '';
  /** The URL of the API for saved threads, if that API was on when the server started. */
  apiUrl = '';
  #server: ChildProcess | undefined;

  get env(): NodeJS.ProcessEnv {
    return { ...process.env, FIVELEAF_HOME: this.home, FIVELEAF_NETWORK: 'local', ...this.variables };
  }

  get contact(): { port: number; token: string; pid: number } {
    return JSON.parse(readFileSync(path.join(this.home, 'core.json'), 'utf8'));
  }

  /** Runs `fiveleaf serve` with these arguments, and waits until it is ready. */
  async serve(...args: string[]): Promise<this> {
    const server = spawn(...this.#command(['serve', '--json', ...args]), {
      env: this.env,
      stdio: ['ignore', 'pipe', 'inherit'],
    });
    this.#server = server;
    for await (const line of createInterface(server.stdout)) {
      this.url = JSON.parse(line).url;
      this.apiUrl = JSON.parse(line).api ?? '';
      return this;
    }
    throw new Error('fiveleaf serve ended before it was ready.');
  }

  /** Makes `stop` end a `fiveleaf serve` that was started in another way. */
  adopt(server: ChildProcess): void {
    this.#server = server;
  }

  /** Stops the server, and waits until its peer has gone too. SIGKILL kills both at once, as a crash would. */
  async stop(signal: 'SIGTERM' | 'SIGKILL' = 'SIGTERM'): Promise<void> {
    const server = this.#server;
    this.#server = undefined;
    if (!server || server.exitCode !== null || server.signalCode !== null) return;
    const peers = childrenOf(server.pid!);
    const helpers = peers.flatMap((child) => childrenOf(child)).flatMap((helper) => [helper, ...childrenOf(helper)]);
    const [peer] = childrenOf(server.pid!, 'peer.js');
    const exited = once(server, 'exit');
    server.kill(signal);
    if (signal === 'SIGKILL' && peer) process.kill(peer, signal);
    await exited;
    await expect.poll(() => [...peers, ...helpers].filter(isRunning)).toEqual([]);
  }

  /** Kills only the core, and leaves the peer to notice. */
  async killCore(): Promise<void> {
    this.#server!.kill('SIGKILL');
    await once(this.#server!, 'exit');
  }

  peerPid(): number | undefined {
    return childrenOf(this.contact.pid, 'peer.js').find(isRunning);
  }

  decoderPids(): number[] {
    return childrenOf(this.contact.pid, 'decoder.js').filter(isRunning);
  }

  /** Runs a command, and returns its outcome even if it fails. */
  async run(args: string[], input?: string | Buffer): Promise<Outcome> {
    const child = spawn(...this.#command(args), { env: this.env });
    child.stdin.on('error', () => undefined).end(input);
    const read = async (stream: NodeJS.ReadableStream): Promise<string> => (await buffer(stream)).toString();
    const [stdout, stderr, [code]] = await Promise.all([read(child.stdout), read(child.stderr), once(child, 'close')]);
    return { code, stdout, stderr };
  }

  /** Runs a command, and types what `answer` gives for a line of its standard error. */
  async answering(args: string[], answer: (line: string) => string | undefined): Promise<Omit<Outcome, 'stdout'>> {
    const child = spawn(...this.#command(args), { env: this.env, stdio: ['pipe', 'ignore', 'pipe'] });
    let stderr = '';
    createInterface(child.stderr).on('line', (line) => {
      stderr += `${line}\n`;
      const typed = answer(line);
      if (typed !== undefined) child.stdin.write(`${typed}\n`);
    });
    const [code] = await once(child, 'close');
    return { code, stderr };
  }

  /** Runs a command that must succeed, with `--json`. */
  async json(...args: string[]) {
    const { code, stdout, stderr } = await this.run([...args, '--json']);
    expect(code, `fiveleaf ${args.join(' ').slice(0, 200)}: ${stderr}`).toBe(0);
    return JSON.parse(stdout);
  }

  /** Returns the board's address. */
  async createBoard(title = 'Test board', challenge = 'none'): Promise<string> {
    return (await this.json('board', 'create', '--title', title, '--challenge', challenge)).address;
  }

  /** Changes the settings of the running server. */
  async set(settings: Partial<NetworkSettings>): Promise<this> {
    await (await this.api()).call('settings.setNetwork', settings);
    return this;
  }

  /** The multiaddr to give another node's `--peer`. */
  async address(): Promise<string> {
    return (await this.json('status')).peerAddresses[0];
  }

  /** A client of the running server's API, which lasts as long as that server. */
  async api(): Promise<ApiClient> {
    const connection = await attachToCore(this.contact, false);
    if (!connection) throw new Error('The core does not answer.');
    return connection.api;
  }

  #command(args: string[]): [string, string[]] {
    const [program, ...rest] = [...this.through, process.execPath, this.launcher, ...args];
    return [program!, rest];
  }
}

/** `newNode()` makes an empty data folder; `serve` starts it. All are stopped and removed after the test. */
export const test = base.extend<{ newNode: () => FiveleafNode; services: Services }>({
  services: async ({}, provide) => {
    const services = new Services();
    await provide(services);
    services.stop();
  },
  newNode: async ({}, provide, testInfo) => {
    const nodes: FiveleafNode[] = [];
    await provide(() => {
      nodes.push(new FiveleafNode());
      return nodes.at(-1)!;
    });
    await Promise.all(nodes.map((node) => node.stop()));
    for (const [index, node] of nodes.entries()) {
      const log = path.join(node.home, 'logs', 'fiveleaf.log');
      if (testInfo.status !== testInfo.expectedStatus && existsSync(log))
        await testInfo.attach(`node ${index}`, { body: readFileSync(log), contentType: 'text/plain' });
      rmSync(node.home, { recursive: true, force: true });
    }
  },
});

export { expect };
