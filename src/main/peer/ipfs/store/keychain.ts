import { generateKeyPair, privateKeyFromProtobuf, privateKeyToProtobuf } from '@libp2p/crypto/keys';
import type { PrivateKey } from '@libp2p/interface';
import type { Statements } from './statements';

interface KeyRow {
  private_key: Buffer;
}

function toKey(row: KeyRow): PrivateKey {
  return privateKeyFromProtobuf(new Uint8Array(row.private_key));
}

/** This node's own key and port, and the keys of the IPNS names that it publishes. */
export class Keychain {
  readonly #sql: Statements;

  constructor(sql: Statements) {
    this.#sql = sql;
  }

  /** The node's key, made at first use, and its listening port, which is 0 until `rememberPort` is called. */
  async identity(): Promise<{ privateKey: PrivateKey; port: number }> {
    const row = this.#sql.get<KeyRow & { port: number }>('SELECT private_key, port FROM node');
    if (row !== undefined) return { privateKey: toKey(row), port: row.port };
    const privateKey = await generateKeyPair('Ed25519');
    this.#sql.run('INSERT INTO node (id, private_key, port) VALUES (1, ?, 0)', privateKeyToProtobuf(privateKey));
    return { privateKey, port: 0 };
  }

  rememberPort(port: number): void {
    this.#sql.run('UPDATE node SET port = ?', port);
  }

  /** Stores a key under a name. Returns false, and changes nothing, if the name is taken. */
  add(name: string, key: PrivateKey): boolean {
    return this.#sql.run('INSERT OR IGNORE INTO keys VALUES (?, ?)', name, privateKeyToProtobuf(key)) > 0;
  }

  get(name: string): PrivateKey | undefined {
    const row = this.#sql.get<KeyRow>('SELECT private_key FROM keys WHERE name = ?', name);
    return row && toKey(row);
  }

  all(): PrivateKey[] {
    return this.#sql.all<KeyRow>('SELECT private_key FROM keys').map(toKey);
  }

  remove(name: string): void {
    this.#sql.run('DELETE FROM keys WHERE name = ?', name);
  }
}
