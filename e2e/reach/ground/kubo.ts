import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { KUBO } from '../../support/kubo';
import { ipnsTopicOf } from '../../support/tracker';
import { KuboBackend } from '../../today/ipfs/kubo';
import type { Ground } from './ground';
import { Home } from './home';
import { whenSaid, type Machine } from './machine';

const API_PORT = 5001;

/** A Kubo that finds peers on the tracker alone, as 5chan's desktop app and its seeders run it. No code of ours drives it. */
export class StockKubo extends KuboBackend {
  readonly id: string;
  readonly url: string;
  readonly #ended = new AbortController();

  private constructor(url: string, id: string) {
    super({ url });
    [this.url, this.id] = [url, id];
  }

  static async start(ground: Ground, where: Machine | Home, swarm = ['/ip4/0.0.0.0/tcp/4001']): Promise<StockKubo> {
    const machine = where instanceof Home ? where.laptop : where;
    // The test drives Kubo from outside the home.
    if (where instanceof Home) where.forward(API_PORT);
    const repo = mkdtempSync(path.join(ground.folder, 'kubo-'));
    machine.run(`IPFS_PATH=${repo} IPFS_TELEMETRY=off ${KUBO} init --empty-repo --profile test`);
    const config = JSON.parse(readFileSync(path.join(repo, 'config'), 'utf8'));
    const [tracked, unrouted] = [{ RouterName: 'Tracker' }, { RouterName: 'Nowhere' }];
    Object.assign(config, {
      Addresses: { API: `/ip4/0.0.0.0/tcp/${API_PORT}`, Gateway: [], Swarm: swarm },
      Ipns: { UsePubsub: true },
      Pubsub: { Enabled: true },
      Provide: { DHT: { SweepEnabled: false } },
      HTTPRetrieval: { Enabled: false },
      Routing: {
        Type: 'custom',
        Routers: {
          Tracker: { Type: 'http', Parameters: { Endpoint: ground.tracker.url } },
          Nowhere: { Type: 'sequential', Parameters: { Routers: [] } },
        },
        Methods: {
          'find-providers': tracked,
          provide: tracked,
          'find-peers': unrouted,
          'get-ipns': unrouted,
          'put-ipns': unrouted,
        },
      },
    });
    writeFileSync(path.join(repo, 'config'), JSON.stringify(config));
    const variables = { IPFS_PATH: repo, IPFS_TELEMETRY: 'off', SSL_CERT_FILE: ground.authorityFile };
    await whenSaid(machine.spawn([KUBO, 'daemon'], variables), /Daemon is ready/);
    const kubo = new StockKubo(`http://${where.ip}:${API_PORT}`, config.Identity.PeerID);
    ground.atEnd(() => kubo.stop());
    return kubo;
  }

  /**
   * Does for a board what bitsocial-seeder does: joins both of its topics, which Kubo then announces, and pins the first
   * pages and the updates of each new record.
   */
  async seed(board: string): Promise<void> {
    await this.subscribe(board, () => undefined);
    const keepPinning = async () => {
      for (let pinned = ''; !this.#ended.signal.aborted; await delay(200)) {
        const record = await this.resolve(board).catch(() => pinned);
        if (record !== pinned) pinned = await this.#pin(record).then(() => record);
      }
    };
    // A pin fails only when Kubo is stopped or the host has gone, and a test sees that by what it cannot read.
    keepPinning().catch(() => undefined);
  }

  /** Waits until another node is on both of the board's topics. */
  async whenJoined(board: string): Promise<void> {
    await this.subscribe(board, () => undefined);
    this.resolve(board).catch(() => undefined);
    for (const topic of [board, ipnsTopicOf(board)]) while ((await this.peers(topic)).length === 0) await delay(100);
  }

  override stop(): void {
    this.#ended.abort();
    super.stop();
  }

  async #pin(record: string): Promise<void> {
    const { posts = {}, postUpdates = {} } = JSON.parse((await this.cat(record, 1024 * 1024)).toString());
    const next = Object.values<{ nextCid?: string }>(posts.pages ?? {}).flatMap(({ nextCid }) => nextCid ?? []);
    for (const cid of [...Object.values<string>(posts.pageCids ?? {}), ...next, ...Object.values<string>(postUpdates)])
      await fetch(`${this.url}/api/v0/pin/add?arg=${cid}`, { method: 'POST', signal: this.#ended.signal });
  }
}
