import { unmarshalIPNSRecord } from 'ipns';
import type { Statements } from './statements';

export interface NameRecord {
  bytes: Uint8Array;
  /** The path that the name points to. */
  value: string;
  sequence: bigint;
  expiresAt: number;
}

export function decodeNameRecord(bytes: Uint8Array): NameRecord {
  const { value, sequence, validity } = unmarshalIPNSRecord(bytes);
  return { bytes, value, sequence, expiresAt: Date.parse(validity) };
}

/** The newest IPNS record of each name. Signatures are checked before a record gets here. */
export class NameRecords {
  readonly #sql: Statements;

  constructor(sql: Statements) {
    this.#sql = sql;
  }

  /** The name's stored record, unless it has expired. */
  current(name: string): NameRecord | undefined {
    const record = this.#held(name);
    return record !== undefined && record.expiresAt > Date.now() ? record : undefined;
  }

  /** The clock keeps the sequence rising when a board is restored on a node that has none of its records. */
  nextSequence(name: string): bigint {
    const next = (this.#held(name)?.sequence ?? 0n) + 1n;
    const clock = BigInt(Date.now());
    return next > clock ? next : clock;
  }

  /** Keeps the record, unless the current one is newer, and says whether it did. */
  offer(name: string, record: NameRecord): boolean {
    const current = this.current(name);
    if (current !== undefined && isNewer(current, record)) return false;
    this.#sql.run('INSERT OR REPLACE INTO name_records (name, record) VALUES (?, ?)', name, record.bytes);
    return true;
  }

  #held(name: string): NameRecord | undefined {
    const row = this.#sql.get<{ record: Buffer }>('SELECT record FROM name_records WHERE name = ?', name);
    return row && decodeNameRecord(new Uint8Array(row.record));
  }
}

function isNewer(a: NameRecord, b: NameRecord): boolean {
  return a.sequence === b.sequence ? a.expiresAt > b.expiresAt : a.sequence > b.sequence;
}
