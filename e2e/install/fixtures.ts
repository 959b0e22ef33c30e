import { execFile, spawn, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { test as base, expect } from '@playwright/test';

export const CHECKOUT = fileURLToPath(new URL('../..', import.meta.url));

/** The variables that `npm run` adds for its scripts, among them this project's settings and its own Node. */
const FROM_NPM = /^(?:npm_|INIT_CWD$|NODE$|NODE_PATH$|FIVELEAF_NODE$)/;
/** The npm settings that say where packages come from, which a machine may have in its environment. */
const REGISTRY_SETTING = /^npm_config_(?:registry|cache|cafile|(?:https_|no)?proxy|userconfig|globalconfig)$/;

/** Someone at a shell with the system's Node and npm, in an empty folder outside the checkout. */
class User {
  readonly folder = mkdtempSync(path.join(tmpdir(), 'fiveleaf-test-'));
  /** A folder with a project of no dependencies, so that npm does not look for a project further up. */
  readonly project = path.join(this.folder, 'a project');
  readonly #started: ChildProcess[] = [];
  readonly #env: NodeJS.ProcessEnv = {
    ...Object.fromEntries(
      Object.entries(process.env).filter(([name]) => !FROM_NPM.test(name) || REGISTRY_SETTING.test(name)),
    ),
    PATH: process.env
      .PATH!.split(path.delimiter)
      .filter((folder) => !folder.includes('node_modules'))
      .join(path.delimiter),
    FIVELEAF_HOME: path.join(this.folder, 'data'),
    FIVELEAF_NETWORK: 'local',
  };

  constructor() {
    mkdirSync(this.project);
    writeFileSync(path.join(this.project, 'package.json'), '{}');
  }

  async run(command: string, args: string[], cwd = this.project): Promise<string> {
    return (await promisify(execFile)(command, args, { cwd, env: this.#env })).stdout;
  }

  install(...args: string[]): Promise<string> {
    return this.run('npm', ['install', '--prefer-offline', '--no-audit', '--no-fund', ...args]);
  }

  /** Packs the package in `source`, and gives the tarball's path. */
  async pack(source: string, ...args: string[]): Promise<string> {
    const printed = await this.run('npm', ['pack', '--json', '--pack-destination', this.folder, ...args], source);
    return path.join(this.folder, JSON.parse(printed)[0].filename);
  }

  /** Starts a command that goes on until the test ends, and collects the lines that it prints. */
  start(command: string, args: string[], env?: NodeJS.ProcessEnv): string[] {
    const child = spawn(command, args, { cwd: this.project, env: { ...this.#env, ...env } });
    this.#started.push(child);
    const printed: string[] = [];
    for (const stream of [child.stdout, child.stderr]) createInterface(stream).on('line', (line) => printed.push(line));
    return printed;
  }

  async leave(): Promise<void> {
    for (const child of this.#started.toReversed()) if (child.kill()) await once(child, 'exit');
    await rm(this.folder, { recursive: true, force: true });
  }
}

export const test = base.extend<{ user: User }>({
  user: async ({}, provide) => {
    base.skip(
      process.platform === 'win32',
      'Machine limit: on Windows, npm and the commands that it installs need a shell.',
    );
    const user = new User();
    await provide(user);
    await user.leave();
  },
});

/** Serves the page with the installed command, and has it host a board, post a picture there and save the thread. */
export async function expectWorking(user: User, fiveleaf: string): Promise<void> {
  const json = async (...args: string[]) => JSON.parse(await user.run(fiveleaf, [...args, '--json']));
  const printed = user.start(fiveleaf, ['serve', '--json']);
  await expect.poll(() => printed).toEqual([expect.stringContaining('"url"')]);

  const { address } = await json('board', 'create', '--title', 'Installed', '--challenge', 'none');
  const { id } = await json('post', address, 'It works', '--file', path.join(CHECKOUT, 'resources/icon.png'));
  const thread = `${address}/thread/${id}`;
  expect(await json('save', thread, '--media', 'full')).toMatchObject({ posts: 1, files: 1, missing: 0 });
  expect(await json('thread', thread, '--offline')).toMatchObject({ saved: true, posts: [{ text: 'It works' }] });
  expect(await (await fetch(JSON.parse(printed[0]!).url)).text()).toContain('<title>Fiveleaf</title>');
}

/** Expects each file in the package to be an entry point, a file reachable from one, a licence, README or manifest. */
export function expectOnlyWhatRuns(folder: string): void {
  const files = readdirSync(folder, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => path.relative(folder, path.join(entry.parentPath, entry.name)))
    .filter((file) => !file.startsWith('node_modules/'));
  const read = (file: string) => readFileSync(path.join(folder, file), 'utf8');

  // Iterating a set also visits what is added meanwhile.
  const used = new Set([
    'bin/fiveleaf.js',
    'out/desktop/index.cjs',
    'out/preload/index.cjs',
    'out/renderer/index.html',
  ]);
  for (const file of used) {
    if (!/\.(?:c?js|css|html)$/.test(file)) continue;
    const names = new Set(read(file).match(/(?<![\w.-])[\w.-]+\.(?:js|css|svg|png|wasm|woff2)(?=["'`)])/g));
    for (const other of files) if (names.has(path.basename(other))) used.add(other);
  }
  const notices = ['desktop', 'node', 'renderer'].map((part) => `out/${part}/THIRD-PARTY-LICENSES.md`);
  notices.push('out/node/MAGICK-NOTICE.txt');
  expect(files.toSorted()).toEqual([...used, ...notices, 'LICENSE', 'README.md', 'package.json'].toSorted());
  expect(used).toContain('resources/icon.png');

  const credited = notices.map(read).join('\n');
  for (const name of ['@pkcprotocol/pkc-js', 'libp2p', 'react', 'katex', 'highlight.js', 'ws'])
    expect(credited).toContain(`## ${name} - `);
}

export { expect };
