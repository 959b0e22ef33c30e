import { ipnsValidator } from 'ipns/validator';
import { z } from 'zod';
import type { NameValue } from '../engine';
import { parseIpnsName, parseNameValue } from '../ipns-name';
import { decodeNameRecord, type NameRecords } from '../store/name-records';
import { nothingIfRefused, type KuboApi } from './api';

const recordSchema = z.object({ Extra: z.string() });

/** Kubo keeps others' IPNS records only in memory. So they are saved in Fiveleaf's store, and put back after a restart. */
export class ServedNames {
  readonly #api: KuboApi;
  readonly #records: NameRecords;
  /** The names of which Kubo had a record when it was last asked. */
  readonly #inKubo = new Set<string>();

  constructor(api: KuboApi, records: NameRecords) {
    this.#api = api;
    this.#records = records;
  }

  read(name: string, signal: AbortSignal): Promise<Uint8Array | undefined> {
    return this.#api
      .json(recordSchema, 'routing/get', queryOf(name), { signal })
      .then(({ Extra }) => Buffer.from(Extra, 'base64'), nothingIfRefused);
  }

  async serve(name: string, signal: AbortSignal): Promise<NameValue | undefined> {
    const { id, routingKey } = parseIpnsName(name);
    const file = this.#inKubo.has(id) ? undefined : this.#records.current(id)?.bytes;
    // The record goes in before it is read, since reading joins the name's topic, whose peers then ask for it at once.
    if (file) await this.#api.bytes('routing/put', queryOf(id), { file, signal }).catch(nothingIfRefused);
    const bytes = await this.read(id, signal);
    if (!bytes) return void this.#inKubo.delete(id);
    this.#inKubo.add(id);
    await ipnsValidator(routingKey, bytes);
    const record = decodeNameRecord(bytes);
    this.#records.offer(id, record);
    return parseNameValue(record.value);
  }
}

function queryOf(name: string): Record<string, string> {
  return { arg: `/ipns/${name}`, timeout: '2s' };
}
