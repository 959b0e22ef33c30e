import { once } from 'node:events';
import { appendFileSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import type { RequestListener } from 'node:http';
import { createServer } from 'node:https';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { createSecureContext, type SecureContext } from 'node:tls';
import { isInTestNamespace, TEST_LINK_PREFIX } from '../../../scripts/test-namespace';
import { Tracker } from '../../support/tracker';
import { makeCertificate, type Certificate } from '../../today/web/certificate';
import { Home } from './home';
import { Machine, shell } from './machine';

/**
 * A small internet inside the test namespace, which routes between its machines and has no route out. Its addresses
 * are 11.N.x.x and 2a0f:N::/32, so that grounds with different numbers can run side by side.
 */
export class Ground {
  readonly folder = mkdtempSync(path.join(tmpdir(), 'fiveleaf-ground-'));
  /** The certificate authority that every program on the ground trusts. It stands for a public one. */
  readonly authority = makeCertificate('authority.example');
  readonly authorityFile = path.join(this.folder, 'authority.pem');
  readonly authorities: string[] = [];
  readonly tracker = new Tracker({ keepsPrivate: false });
  /** The addresses of the web sites, which run in the test's own process. */
  readonly ip: string;
  readonly ip6: string;
  readonly #number: number;
  readonly #endings: (() => unknown)[] = [];
  readonly #links = new Map<Machine, string>();
  readonly #sites = new Map<string, { handle: RequestListener; context: SecureContext }>();
  #subnets = 0;

  private constructor(number: number) {
    [this.#number, this.ip, this.ip6] = [number, `11.${number}.0.1`, `2a0f:${number}::1`];
  }

  static async start(number: number): Promise<Ground> {
    if (!isInTestNamespace()) throw new Error('A ground is built only inside the test namespace.');
    const ground = new Ground(number);
    ground.trust(ground.authority.cert);
    writeFileSync(path.join(ground.folder, 'hosts'), '127.0.0.1 localhost\n');
    writeFileSync(path.join(ground.folder, 'resolv.conf'), 'nameserver 127.0.0.1\n');
    writeFileSync(path.join(ground.folder, 'nsswitch.conf'), 'passwd: files\ngroup: files\nhosts: files\n');
    shell(`echo 1 >/proc/sys/net/ipv4/ip_forward; echo 1 >/proc/sys/net/ipv6/conf/all/forwarding
      echo 0 >/proc/sys/net/ipv6/conf/default/accept_dad
      ip address replace ${ground.ip}/32 dev lo; ip address replace ${ground.ip6}/128 dev lo`);
    for (const ip of [ground.ip, ground.ip6]) await ground.#serveSites(ip);
    ground.serveTracker('tracker.example.org', ground.tracker);
    return ground;
  }

  /** Makes a name lead to these addresses too, on every machine. */
  name(host: string, ...ips: string[]): void {
    appendFileSync(path.join(this.folder, 'hosts'), ips.map((ip) => `${ip} ${host}\n`).join(''));
  }

  certify(host: string, days?: [number, number]): Certificate {
    return makeCertificate(host, { issuer: this.authority, days });
  }

  /** Makes the programs that start from now on trust another authority. */
  trust(certificate: string): void {
    this.authorities.push(certificate);
    appendFileSync(this.authorityFile, certificate);
  }

  /** Starts a web site on port 443, and returns its URL. */
  site(host: string, handle: RequestListener): string {
    const { cert, key } = this.certify(host);
    this.#sites.set(host, { handle, context: createSecureContext({ cert, key }) });
    this.name(host, this.ip, this.ip6);
    return `https://${host}`;
  }

  serveTracker(host: string, tracker: Tracker): void {
    const url = this.site(host, (request, response) => {
      tracker.handle(request, response, new URL(request.url!, url)).catch(() => response.destroy());
    });
    tracker.url ||= url;
  }

  /** A machine with a public address of one family. */
  async server(family: 4 | 6 = 4): Promise<Machine> {
    const machine = await this.#machine();
    const link = `${TEST_LINK_PREFIX}${machine.pid}`;
    this.#links.set(machine, link);
    shell(`ip link add ${link} type veth peer name wan netns ${machine.pid}; ip link set ${link} up`);
    this.atEnd(() => shell(`ip link delete ${link}`));
    machine.run('ip link set wan up');
    this.readdress(machine, family);
    return machine;
  }

  async home(): Promise<Home> {
    return new Home(await this.server(), await this.#machine(), this.folder);
  }

  /** Gives a server or a router a new public address, and takes its old one away. */
  readdress(machine: Machine, family: 4 | 6 = 4): void {
    const subnet = ++this.#subnets;
    const [prefix, bits] =
      family === 4 ? [`11.${this.#number}.${subnet}.`, 24] : [`2a0f:${this.#number}:${subnet}::`, 64];
    machine[family === 4 ? 'ip' : 'ip6'] = `${prefix}2`;
    const link = this.#links.get(machine)!;
    shell(`ip -${family} address flush dev ${link} scope global; ip address add ${prefix}1/${bits} dev ${link}`);
    machine.run(`ip -${family} address flush dev wan scope global
      ip address add ${prefix}2/${bits} dev wan; ip -${family} route replace default via ${prefix}1`);
  }

  /** Gives a laptop a public IPv6 address, which its router's firewall still covers. */
  giveIpv6({ router, laptop }: Home): void {
    this.readdress(router, 6);
    const prefix = router.ip6.replace(/::2$/, ':1::');
    laptop.ip6 = `${prefix}2`;
    router.run(`nft insert rule inet router input meta l4proto ipv6-icmp accept
      echo 1 >/proc/sys/net/ipv6/conf/all/forwarding; ip address add ${prefix}1/64 dev lan`);
    laptop.run(`ip address add ${laptop.ip6}/64 dev eth0; ip -6 route add default via ${prefix}1`);
    shell(`ip -6 route add ${prefix}/64 via ${router.ip6}`);
  }

  /** Endings run in reverse order. */
  atEnd(end: () => unknown): void {
    this.#endings.unshift(end);
  }

  async stop(): Promise<void> {
    for (const end of this.#endings) await end();
    rmSync(this.folder, { recursive: true, force: true });
  }

  async #serveSites(ip: string): Promise<void> {
    const server = createServer(
      { SNICallback: (host, done) => done(null, this.#sites.get(host)?.context) },
      (request, response) => this.#sites.get(request.headers.host!)?.handle(request, response),
    );
    await once(server.listen(443, ip), 'listening');
    this.atEnd(() => server.close().closeAllConnections());
  }

  async #machine(): Promise<Machine> {
    const machine = await Machine.start(this.folder);
    this.atEnd(() => machine.stop());
    return machine;
  }
}
