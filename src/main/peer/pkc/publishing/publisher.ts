import { setImmediate as nextTurn, setTimeout as delay } from 'node:timers/promises';
import { FiveleafError } from '#shared/model/errors';
import { nowInSeconds } from '#common/async/deadlines';
import { Emitter } from '#common/async/emitter';
import { Pause } from '#common/async/pause';
import type { KuboApi } from '../../ipfs/kubo/api';
import { parsePageSettings, PRESET_PAGES, type PageSettings } from '../../wire/page-settings';
import { isObject } from '../../wire/well-formed';
import { markChanged, watchChanges } from '../database/changes';
import { readNote, writeNote } from '../database/notes';
import { createPublisherTables } from '../database/publisher-tables';
import { inTransaction, internalsOf, wrapMethod, type BoardTables } from '../internals';
import type { LocalCommunity } from '../types';
import { Edition, type Published } from './edition';
import { IpfsNode } from './ipfs-node';
import { PublishPace } from './publish-pace';
import { PublishWatch } from './publish-watch';
import { Stats } from './stats';
import { checkNode, clearStockLists, doChores, headingOf, storeEdits, takeOver } from './stock-state';

const CHORES_EVERY_MS = 20_000;
/** An idle board publishes this often, as with pkc-js. Managers take a longer silence for a fault. */
const IDLE_SECONDS = 15 * 60;
/** When the board stops, a round gets this long to finish. What it leaves undone is published at the next start. */
const STOP_MS = 2_000;

export interface PublisherParts {
  api: KuboApi;
  /** Sets aside what the board has stored and cannot publish. */
  repair(): Promise<void>;
  onError(error: unknown): void;
  /** Called with the reason while the board publishes nothing, and with nothing once it does again. */
  onStall(stall: FiveleafError | undefined): void;
}

/** Publishes a running board, in place of pkc-js's own loop. */
export class Publisher {
  /** Fires when a new record is out. */
  readonly records = new Emitter<void>();
  /** Fires with a thread's cid while the database changes something in that thread. */
  readonly threadChanges = new Emitter<string>();
  published: Published | undefined;
  pages: PageSettings = PRESET_PAGES;
  readonly #community: LocalCommunity;
  readonly #parts: PublisherParts;
  readonly #watch: PublishWatch;
  readonly #pace = new PublishPace();
  readonly #pause = new Pause();
  readonly #stats = new Stats();
  /** Fires when a record is out, or with the reason if none can come out. */
  readonly #rounds = new Emitter<FiveleafError | undefined>();
  readonly #stopping = new AbortController();
  #round = new AbortController();
  #running: Promise<void> | undefined;
  /** How many changes there have been, how many of them the last round began with, and how many are published. */
  readonly #changes = { all: 1, begun: 0, published: 0 };
  #hasEdits = true;
  #isNodeChecked = false;
  #choresAt = -Infinity;
  #publishedAt = 0;

  constructor(community: LocalCommunity, parts: PublisherParts) {
    this.#community = community;
    this.#parts = parts;
    this.#watch = new PublishWatch({ repair: () => parts.repair(), report: (cause) => this.#report(cause) });
    const host = internalsOf(community);
    wrapMethod(host, '_publishLoop', () => (this.#running = this.#run()));
    // The loop ends before pkc-js unsubscribes, since its chores would subscribe again.
    wrapMethod(host, 'stop', (stop) => this.#stop().then(stop));
    // Without its own loop, pkc-js emits this only for an edit of the board.
    community.on('update', () => {
      this.#hasEdits = true;
      this.#noteChange();
    });
  }

  get #tables(): BoardTables {
    return internalsOf(this.#community)._dbHandler;
  }

  /** Call this once pkc-js has opened the database, and before anything changes it. */
  prepare(): void {
    createPublisherTables(this.#tables);
    watchChanges(this.#tables, (thread) => {
      this.#noteChange();
      this.threadChanges.emit(thread);
    });
    takeOver(this.#community);
    const stored = readNote(this.#tables, 'pages');
    if (stored !== undefined) this.pages = parsePageSettings(JSON.parse(stored));
  }

  setPages(pages: PageSettings): void {
    if (JSON.stringify(pages) === JSON.stringify(this.pages)) return;
    inTransaction(this.#tables, () => {
      writeNote(this.#tables, 'pages', JSON.stringify(pages));
      markChanged(this.#tables, 'parents');
    });
    this.pages = pages;
    this.#noteChange();
  }

  /** Resolves once a record is out that has all that the board had stored by the time of the call. */
  async whenFresh(signal: AbortSignal): Promise<void> {
    for (const { all } = this.#changes; this.#changes.published < all;) {
      const failure = await this.#rounds.next(signal);
      if (failure) throw failure;
    }
  }

  /** Rejects each `whenFresh` that is still waiting. */
  failWaiters(failure: FiveleafError): void {
    this.#rounds.emit(failure);
  }

  #noteChange(): void {
    this.#changes.all++;
    this.#pace.noteChange(performance.now());
    this.#pause.skip();
  }

  #hasNews(): boolean {
    return this.#changes.published < this.#changes.all || Math.abs(nowInSeconds() - this.#publishedAt) >= IDLE_SECONDS;
  }

  async #run(): Promise<void> {
    const { signal } = this.#stopping;
    while (!signal.aborted) {
      await this.#watch
        .run(() => this.#step())
        .catch((error: unknown) => {
          if (!signal.aborted) this.#parts.onError(error);
          this.#noteChange();
        });
      if (!this.#hasNews()) await this.#pause.wait(CHORES_EVERY_MS, signal);
      // The change that ended the pause may be part of a longer task, such as storing a post and reading it back.
      await nextTurn();
      for (let ms; !signal.aborted && (ms = this.#pace.waitMs(performance.now())) > 0;)
        await delay(ms, undefined, { signal }).catch(() => undefined);
    }
    this.#watch.stop();
  }

  async #step(): Promise<void> {
    const { signal } = (this.#round = new AbortController());
    const node = new IpfsNode(this.#parts.api, this.#community.address, signal);
    this.#changes.begun = this.#changes.all;
    try {
      if (!this.#isNodeChecked) await checkNode(this.#community, node);
      this.#isNodeChecked = true;
      if (this.#hasNews()) await this.#publish(node, signal).finally(() => this.#pace.noteEnd(performance.now()));
    } catch (error) {
      if (!this.published) await this.#recallLastRecord(node);
      throw error;
    }
    if (performance.now() - this.#choresAt < CHORES_EVERY_MS / 2) return;
    this.#choresAt = performance.now();
    await doChores(this.#community);
  }

  async #publish(node: IpfsNode, signal: AbortSignal): Promise<void> {
    const community = this.#community;
    const [board, now] = [community.address, nowInSeconds()];
    const seed = Buffer.from(community.signer.privateKey, 'base64');
    const edition = new Edition({ tables: this.#tables, node, board, seed, pages: this.pages, now }, signal);
    const heading = headingOf(community);
    this.#changes.begun = this.#changes.all;
    this.#pace.noteBegin(performance.now());
    clearStockLists(community);
    if (this.#hasEdits) {
      this.#hasEdits = false;
      await storeEdits(community).catch((error: unknown) => {
        this.#hasEdits = true;
        throw error;
      });
    }
    this.published = await edition.publish(heading, this.#stats);
    [this.#changes.published, this.#publishedAt] = [this.#changes.begun, now];
    this.records.emit();
    this.#rounds.emit(undefined);
    await edition.tidy();
  }

  /** A board that fails to publish from its start shows its owner the record that its readers have. */
  async #recallLastRecord(node: IpfsNode): Promise<void> {
    const cid = readNote(this.#tables, 'record') ?? this.#community.updateCid;
    const record = cid && (await node.readPinned(cid).catch(() => undefined));
    if (!cid || !isObject(record)) return;
    this.published = { cid, record };
    this.records.emit();
  }

  #report(cause: string | undefined): void {
    const stall =
      cause === undefined ? cause : new FiveleafError('unreachable', `Your board is not publishing: ${cause}.`);
    // Waiters keep waiting if something changed during the failed round: new settings may fix the failure.
    if (stall && this.#changes.all === this.#changes.begun) this.failWaiters(stall);
    this.#parts.onStall(stall);
  }

  async #stop(): Promise<void> {
    this.#stopping.abort();
    this.#watch.stop();
    const timer = setTimeout(() => this.#round.abort(), STOP_MS);
    await this.#running;
    clearTimeout(timer);
    if (this.#running) clearStockLists(this.#community);
  }
}
