import { setTimeout as delay } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';
import { messageOf } from '#shared/model/errors';
import {
  checkCertificate,
  dayOf,
  lifeLeft,
  readCertificateFiles,
  type Certificate,
  type CertificatePaths,
} from './certificate';

/** The files are polled, because a watcher misses a link that is pointed elsewhere, which is how certbot renews. */
const POLL_MS = 2_000;
/** Renewal tools act with a third of a certificate's life left, so less than this share means that one has failed. */
const WARN_AT_LIFE_LEFT = 0.1;

/** The certificate in a pair of PEM files, which are read again when they change. */
export class CertificateFiles {
  /** The last good certificate, until it expires. A renewal writes two files, which do not match for a moment. */
  current: Certificate | undefined;
  /** What is wrong with the files as they are now. */
  fault: string | undefined;
  readonly paths: CertificatePaths;
  readonly #host: string;
  readonly #onChange: () => void;
  #accepted: CertificatePaths | undefined;

  constructor(paths: CertificatePaths, host: string, onChange: () => void) {
    this.paths = paths;
    this.#host = host;
    this.#onChange = onChange;
  }

  warnings(): string[] {
    const { current, fault, paths } = this;
    if (!current) return fault ? [fault] : [];
    const until = dayOf(new Date(current.leaf.validTo));
    if (fault) return [`${fault} The earlier certificate is served until ${until}.`];
    if (current.distrust) return [current.distrust];
    return lifeLeft(current) < WARN_AT_LIFE_LEFT ? [`The certificate ${paths.certificate} expires on ${until}.`] : [];
  }

  async read(): Promise<void> {
    const before = { current: this.current, fault: this.fault };
    if (this.current && lifeLeft(this.current) < 0) [this.current, this.#accepted] = [undefined, undefined];
    try {
      const texts = await readCertificateFiles(this.paths);
      if (!isDeepStrictEqual(texts, this.#accepted))
        this.current = await checkCertificate(texts, this.paths, this.#host);
      [this.#accepted, this.fault] = [texts, undefined];
    } catch (error) {
      this.fault = messageOf(error);
    }
    if (this.current !== before.current || this.fault !== before.fault) this.#onChange();
  }

  async keepReading(stopped: AbortSignal): Promise<void> {
    while (!stopped.aborted) {
      await delay(POLL_MS, undefined, { ref: false });
      await this.read();
    }
  }
}
