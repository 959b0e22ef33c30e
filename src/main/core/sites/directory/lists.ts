import { z } from 'zod';
import { isBoardCode, isBoardName } from '#shared/links/fivechan-ids';
import { FiveleafError, messageOf } from '#shared/model/errors';
import { nowInSeconds } from '#common/async/deadlines';
import type { DirectoryStore } from '../../store/directory';
import { jsonOf, type WebClient } from '#common/http/web-client';

// The directory's files. They are unsigned, so they are bounded, and an entry that makes no sense is skipped.

const FRESH_SECONDS = 3600;
const RETRY_SECONDS = 60;
const MOST_BYTES = 2 * 1024 * 1024;
const MOST_ENTRIES = 500;

const featuresSchema = z.object({
  pseudonymityMode: z.string().optional().catch(undefined),
  safeForWork: z.boolean().optional().catch(false),
  requirePostLinkIsMedia: z.boolean().optional().catch(undefined),
});
const placeSchema = z.object({
  title: z
    .string()
    .max(200)
    .transform((title) => title.replace(/\s+/g, ' ')),
  features: featuresSchema.catch({}),
  rules: z.array(z.string().max(2000)).max(50).catch([]),
});
const candidateSchema = z.object({
  address: z.string().refine((text) => isBoardName(text) || /^12D3KooW\w{44}$/.test(text)),
  publicKey: z
    .string()
    .regex(/^12D3KooW[1-9A-HJ-NP-Za-km-z]{44}$/)
    .optional(),
  addedAt: z.number().catch(Infinity),
  score: z.number().catch(0),
});

const placesSchema = z
  .object({ directories: z.record(z.string(), z.unknown()) })
  .transform(({ directories }) =>
    Object.entries(directories)
      .slice(0, MOST_ENTRIES)
      .flatMap(([code, value]) => {
        const place = placeSchema.safeParse(value).data;
        return place && isBoardCode(code) ? [{ code: code.toLowerCase(), ...place }] : [];
      }),
  )
  .refine((places) => places.length > 0);
const candidatesSchema = z
  .object({ boards: z.array(z.unknown()) })
  .transform(({ boards }) =>
    boards.slice(0, MOST_ENTRIES).flatMap((each) => candidateSchema.safeParse(each).data ?? []),
  );

export type DirectoryPlace = z.infer<typeof placesSchema>[number];
export type BoardCandidate = z.infer<typeof candidateSchema>;

export interface DirectoryFile<T> {
  value?: T;
  fetchedAt?: number;
  problem?: string;
}

/** Fetches the directory's files, and falls back on the stored copy of each. */
export class DirectoryLists {
  readonly #store: DirectoryStore;
  readonly #web: WebClient;
  readonly #baseUrl: () => string;
  /** The fetches underway, by URL. A failed fetch stays for a minute, so that it is not retried in that time. */
  readonly #fetches = new Map<string, Promise<string | undefined>>();

  /** `baseUrl` gives an empty text while there is no directory to ask. */
  constructor(store: DirectoryStore, web: WebClient, baseUrl: () => string) {
    this.#store = store;
    this.#web = web;
    this.#baseUrl = baseUrl;
  }

  places(offline: boolean): Promise<DirectoryFile<DirectoryPlace[]>> {
    return this.#read('5chan-directories-defaults.json', placesSchema, offline);
  }

  candidates(code: string, offline: boolean): Promise<DirectoryFile<BoardCandidate[]>> {
    return this.#read(`5chan-${code}-directory.json`, candidatesSchema, offline);
  }

  /** Allows failed fetches again at once. Call it when the network settings have changed. */
  forgetFailures(): void {
    this.#fetches.clear();
  }

  /** Marks the stored files as stale when the directory's URL changes. They still serve until a fetch succeeds. */
  expire(): void {
    this.#store.backdate(FRESH_SECONDS);
  }

  async #read<T>(name: string, schema: z.ZodType<T>, offline: boolean): Promise<DirectoryFile<T>> {
    const age = Math.abs(nowInSeconds() - (this.#store.file(name)?.fetchedAt ?? 0));
    const problem =
      offline || age < FRESH_SECONDS || !this.#baseUrl() ? undefined : await this.#fetchOnce(name, schema);
    const stored = this.#store.file(name);
    return { value: stored && schema.safeParse(stored.value).data, fetchedAt: stored?.fetchedAt, problem };
  }

  /** Fetches and stores a file, sharing a fetch that is underway. Resolves with the cause if it fails. */
  #fetchOnce(name: string, schema: z.ZodType): Promise<string | undefined> {
    const url = `${this.#baseUrl()}/${name}`;
    const fetching =
      this.#fetches.get(url) ??
      this.#fetch(url, name, schema).then(
        () => void this.#fetches.delete(url),
        (error: unknown) => {
          setTimeout(() => this.#fetches.delete(url), RETRY_SECONDS * 1000).unref();
          return messageOf(error);
        },
      );
    this.#fetches.set(url, fetching);
    return fetching;
  }

  async #fetch(url: string, name: string, schema: z.ZodType): Promise<void> {
    const answer = await this.#web.fetch(url, { maxBytes: MOST_BYTES });
    const value = jsonOf(answer);
    if (!schema.safeParse(value).success)
      throw new FiveleafError('unsupported', `What ${answer.host} sent is not a list of boards.`);
    this.#store.setFile(name, value);
  }
}
