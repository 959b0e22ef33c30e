import { mkdtempSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { chromium, type Page } from '@playwright/test';
import { build, type Rolldown } from 'vite';
import { findChromium } from '../../../scripts/find-chromium';
import { ipnsTopicOf } from '../../support/tracker';
import type { Backend } from '../../today/ipfs/backend';
import { valueOfIpnsRecord } from '../../today/ipfs/ipns';
import type { Ground } from './ground';
import type { Machine } from './machine';
import type { WebPage } from './web-node.page';

declare const web: WebPage;

let script: Promise<string> | undefined;

async function bundle(): Promise<string> {
  const input = fileURLToPath(new URL('web-node.page.ts', import.meta.url));
  const options = { write: false, minify: false, modulePreload: false, rolldownOptions: { input } };
  const { output } = (await build({ configFile: false, logLevel: 'error', build: options })) as Rolldown.RolldownOutput;
  return output[0].code;
}

/** Opens Chromium on a machine. It checks certificates as usual, and trusts the ground's authorities. */
export async function openBrowser(ground: Ground, machine: Machine): Promise<Page> {
  const home = mkdtempSync(path.join(ground.folder, 'chromium-'));
  const store = `sql:${home}/.pki/nssdb`;
  machine.run(`mkdir -p ${home}/.pki/nssdb; certutil -d ${store} -N --empty-password`);
  for (const [index, authority] of ground.authorities.entries())
    machine.run(`echo '${authority}' | certutil -d ${store} -A -a -t C,, -n authority${index}`);
  const executablePath = path.join(home, 'chromium');
  writeFileSync(executablePath, `#!/bin/sh\nexec ${machine.through.join(' ')} ${findChromium()} "$@"\n`, {
    mode: 0o700,
  });
  const args = ['--disable-background-networking', '--no-proxy-server'];
  const browser = await chromium.launch({ executablePath, args, env: { ...process.env, HOME: home } });
  ground.atEnd(() => browser.close());
  return (await browser.newContext()).newPage();
}

/** A reader's libp2p node in a real browser, on a page that is served over HTTPS as 5chan's is. */
export class WebNode implements Pick<Backend, 'cat' | 'resolve' | 'subscribe' | 'send'> {
  readonly #page: Page;
  readonly #tracker: string;
  readonly #listeners = new Set<{ topic: string; hear: (data: Uint8Array) => void }>();

  private constructor(page: Page, tracker: string) {
    [this.#page, this.#tracker] = [page, tracker];
  }

  static async start(ground: Ground, machine: Machine): Promise<WebNode> {
    const code = await (script ??= bundle());
    const url = ground.site('web.example.org', (request, response) => {
      if (request.url === '/node.js') response.writeHead(200, { 'content-type': 'text/javascript' }).end(code);
      else
        response.writeHead(200, { 'content-type': 'text/html' }).end('<script type="module" src="/node.js"></script>');
    });
    const page = await openBrowser(ground, machine);
    const node = new WebNode(page, ground.tracker.url);
    await page.exposeFunction('hear', (topic: string, data: number[]) => {
      for (const listener of node.#listeners) if (listener.topic === topic) listener.hear(Uint8Array.from(data));
    });
    await page.goto(url);
    await page.waitForFunction(() => 'web' in globalThis);
    return node;
  }

  /** Dials whoever the tracker lists for the board, and returns the addresses that worked. */
  join(board: string): Promise<string[]> {
    return this.#page.evaluate(([tracker, topic]) => web.join(tracker!, topic!), [this.#tracker, ipnsTopicOf(board)]);
  }

  async cat(file: string): Promise<Buffer> {
    return Buffer.from(await this.#page.evaluate((each) => web.cat(each), file));
  }

  async resolve(name: string): Promise<string> {
    return valueOfIpnsRecord(name, Uint8Array.from(await this.#page.evaluate((each) => web.ipnsRecord(each), name)));
  }

  async subscribe(topic: string, hear: (data: Uint8Array) => void): Promise<() => void> {
    const listener = { topic, hear };
    this.#listeners.add(listener);
    await this.#page.evaluate((each) => web.subscribe(each), topic);
    return () => void this.#listeners.delete(listener);
  }

  send(topic: string, data: Uint8Array): Promise<void> {
    return this.#page.evaluate((message) => web.send(message.topic, message.data), { topic, data: [...data] });
  }
}
