import { lookup } from 'node:dns/promises';
import { isIP } from 'node:net';
import type { SecureContext } from 'node:tls';
import type { ListeningSettings } from '#shared/model/listening';
import type { Network } from '#shared/model/network';
import { isPublicAddress } from '#common/http/public-address';
import type { WebSocketEvidence } from '#common/reach-evidence';
import { mayDialStranger } from '../services/addresses';
import { AutoTls, type AutoTlsParts } from './auto-tls';
import { hostsOf } from './certificate';
import { CertificateFiles } from './certificate-files';
import { hostPart, ipOf } from './own-addresses';

const LOOK_UP_EVERY_MS = 60_000;

/** Where a node gets its certificate, if it serves browsers at all. */
export function certificateSource(settings: ListeningSettings): 'files' | 'autoTls' | undefined {
  const { tlsCertificate, tlsKey, webSocketPort, autoTls } = settings;
  if (tlsCertificate && tlsKey && webSocketPort) return 'files';
  return autoTls ? 'autoTls' : undefined;
}

/** The node's certificate, from the owner's files or from AutoTLS, and the addresses that browsers dial with it. */
export class WebSockets {
  readonly #settings: ListeningSettings;
  readonly #network: Network;
  readonly #files: CertificateFiles | undefined;
  readonly #autoTls: AutoTls | undefined;
  /** What `publicHost` last resolved to, since an AutoTLS name spells out an IP address. */
  #hostIps = { ips: [] as string[], until: 0 };

  constructor(network: Network, settings: ListeningSettings, parts: AutoTlsParts) {
    this.#network = network;
    this.#settings = settings;
    const source = certificateSource(settings);
    const paths = { certificate: settings.tlsCertificate, key: settings.tlsKey };
    if (source === 'autoTls') this.#autoTls = new AutoTls(parts);
    this.#files =
      source === 'files' ? new CertificateFiles(paths, settings.publicHost, parts.onChange) : this.#autoTls?.files;
  }

  async start(stopped: AbortSignal): Promise<void> {
    await this.#files?.read();
    void this.#files?.keepReading(stopped);
  }

  get context(): SecureContext | undefined {
    return this.#files?.current?.context;
  }

  /** `tcp` are the node's TCP addresses, and `outsidePortOf` gives the port that browsers dial at an IP address. */
  addresses(tcp: string[], outsidePortOf: (host: string) => number): string[] {
    const address = (host: string, ip: string = host): string =>
      `${hostPart(host, isIP(ip) === 6 ? 6 : 4)}/tcp/${outsidePortOf(ip)}/tls/ws`;
    const autoTls = this.#autoTls;
    if (!this.#files?.current) return [];
    if (autoTls) return this.#ipsOf(tcp).map((ip) => address(autoTls.nameOf(ip), ip));
    const host = this.#host();
    return host ? [address(host)] : [];
  }

  /** Has AutoTLS order a certificate if one is due. */
  renewIfDue(tcp: string[]): void {
    const direct = tcp.filter((address) => /^\/\w+\/[^/]+\/tcp\/\d+$/.test(address));
    this.#autoTls?.renewIfDue(direct);
  }

  state(): WebSocketEvidence['state'] {
    const current = this.#files?.current;
    if (current) return current.distrust || !(this.#autoTls || this.#host()) ? 'faulty' : 'listening';
    if (this.#autoTls && !this.#autoTls.fault) return 'fetching';
    return this.warnings().length > 0 ? 'faulty' : 'off';
  }

  warnings(): string[] {
    const files = this.#files;
    if (this.#autoTls?.fault) return [this.#autoTls.fault];
    if (this.#autoTls) return files?.current?.distrust ? [files.current.distrust] : [];
    if (files?.current && !this.#host())
      return [
        `The certificate ${files.paths.certificate} names no single public host. Set publicHost to one that it covers.`,
      ];
    if (files) return files.warnings();
    const names = ['webSocketPort', 'tlsCertificate', 'tlsKey'] as const;
    const unset = names.filter((name) => !this.#settings[name]);
    return unset.length < names.length ? [`Secure WebSockets are off until you also set ${unset.join(' and ')}.`] : [];
  }

  #host(): string | undefined {
    const leaf = this.#files?.current?.leaf;
    const isUsable = (host: string): boolean =>
      !host.includes('*') && mayDialStranger(this.#network, `${hostPart(host)}/tcp/1`);
    return this.#settings.publicHost || (leaf && hostsOf(leaf).find(isUsable));
  }

  #ipsOf(tcp: string[]): string[] {
    const { publicHost } = this.#settings;
    if (!publicHost || isIP(publicHost)) return [...new Set(tcp.flatMap((address) => ipOf(address) ?? []))];
    const known = this.#hostIps;
    if (performance.now() >= known.until) {
      known.until = performance.now() + LOOK_UP_EVERY_MS;
      // After a failed lookup, the addresses of the last one stay.
      lookup(publicHost, { all: true }).then(
        (found) =>
          (known.ips = found
            .map(({ address }) => address)
            .filter(isPublicAddress)
            .toSorted()),
        () => undefined,
      );
    }
    return known.ips;
  }
}
