import path from 'node:path';
import type { PrivateKey } from '@libp2p/interface';
import { peerIdFromPrivateKey } from '@libp2p/peer-id';
import { base36 } from 'multiformats/bases/base36';
import { backoffMs } from '#shared/backoff';
import { messageOf } from '#shared/model/errors';
import { withDeadline } from '#common/async/deadlines';
import { writePrivateFile } from '#common/disk/json-file';
import type { WebClient } from '#common/http/web-client';
import { lifeLeft } from './certificate';
import { CertificateFiles } from './certificate-files';

const RENEW_AT_LIFE_LEFT = 1 / 3;
/** Let's Encrypt allows five failed validations an hour. */
const RETRY = { firstMs: 120_000, longestMs: 6 * 3_600_000 };
const ORDER_SECONDS = 300;

export interface AutoTlsParts {
  folder: string;
  privateKey: PrivateKey;
  web: WebClient;
  onChange(): void;
  stopped: AbortSignal;
}

/** Gets and renews a certificate for this node's name under libp2p.direct. */
export class AutoTls {
  readonly files: CertificateFiles;
  /** Why the last order failed. */
  fault: string | undefined;
  readonly #parts: AutoTlsParts;
  readonly #domain: string;
  #failures = 0;
  #notBefore = 0;
  #wasDialled = false;

  constructor(parts: AutoTlsParts) {
    this.#parts = parts;
    this.#domain = `${peerIdFromPrivateKey(parts.privateKey).toCID().toString(base36)}.libp2p.direct`;
    const file = path.join(parts.folder, 'autotls.pem');
    this.files = new CertificateFiles({ certificate: file, key: file }, `any.${this.#domain}`, parts.onChange);
  }

  /** The name that libp2p.direct resolves to this IP address. A label may not start or end with a dash. */
  nameOf(ip: string): string {
    return `${ip.replace(/[.:]/g, '-').replace(/^-/, '0-').replace(/-$/, '-0')}.${this.#domain}`;
  }

  /** Orders a certificate if one is due. `addresses` are this node's, and `isDialled` is whether they are proved. */
  renewIfDue(addresses: string[], isDialled: boolean): void {
    const { current } = this.files;
    // An order that failed at a closed port is worth repeating as soon as the port is seen to be open.
    if (isDialled && !this.#wasDialled && this.#notBefore !== Infinity) this.#notBefore = 0;
    this.#wasDialled = isDialled;
    if (current && lifeLeft(current) > RENEW_AT_LIFE_LEFT) return;
    if (addresses.length === 0 || performance.now() < this.#notBefore) return;
    this.#notBefore = Infinity;
    void this.#order(addresses)
      .then(
        () => ([this.fault, this.#failures] = [undefined, 0]),
        (error: unknown) => {
          this.fault = `AutoTLS could not get a certificate, and tries again later: ${messageOf(error).slice(0, 300).replace(/\.?$/, '.')}`;
          this.#failures++;
        },
      )
      .finally(() => {
        this.#notBefore = performance.now() + backoffMs(Math.max(1, this.#failures), RETRY);
        this.#parts.onChange();
      });
  }

  async #order(addresses: string[]): Promise<void> {
    const { folder, privateKey, web, stopped } = this.#parts;
    const { orderCertificate } = await import('./acme-order');
    const accountFile = path.join(folder, 'autotls-account.json');
    const order = { web, privateKey, addresses, accountFile, domain: this.#domain };
    const pem = await withDeadline(
      ORDER_SECONDS,
      () => new Error(`there was no answer within ${ORDER_SECONDS / 60} minutes`),
      (late) => orderCertificate({ ...order, signal: AbortSignal.any([late, stopped]) }),
    );
    writePrivateFile(this.files.paths.certificate, pem);
    await this.files.read();
    if (this.files.fault) throw new Error(this.files.fault);
  }
}
