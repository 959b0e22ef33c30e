import { isIP } from 'node:net';
import type { SecureContext } from 'node:tls';
import type { ListeningSettings } from '#shared/model/listening';
import type { Network } from '#shared/model/network';
import type { WebSocketEvidence } from '#common/reach-evidence';
import { mayDialStranger } from '../services/addresses';
import { AutoTls, type AutoTlsParts } from './auto-tls';
import { hostsOf } from './certificate';
import { CertificateFiles } from './certificate-files';
import { hostPart } from './own-addresses';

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

  /** `ips` are the node's public IP addresses, and `outsidePortOf` gives the port that browsers dial at one. */
  addresses(ips: string[], outsidePortOf: (host: string) => number): string[] {
    const address = (host: string, ip: string = host): string =>
      `${hostPart(host, isIP(ip) === 6 ? 6 : 4)}/tcp/${outsidePortOf(ip)}/tls/ws`;
    const autoTls = this.#autoTls;
    if (!this.#files?.current) return [];
    if (autoTls) return ips.map((ip) => address(autoTls.nameOf(ip), ip));
    const host = this.#host();
    return host ? [address(host)] : [];
  }

  /** Has AutoTLS order a certificate if one is due. */
  renewIfDue(tcp: string[], isDialled: boolean): void {
    const direct = tcp.filter((address) => /^\/\w+\/[^/]+\/tcp\/\d+$/.test(address));
    this.#autoTls?.renewIfDue(direct, isDialled);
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
}
