import type { ChildProcessWithoutNullStreams } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { kill, whenSaid, type Machine } from './machine';

const ROUTER_IP = '192.168.1.1';

// As on a home router, nothing comes in unless it answers a connection from inside or has a forwarded port.
const FIREWALL = `table inet router {
  chain upnp_forward {}
  chain upnp_in {}
  chain upnp_out {}
  chain forwarded {}
  chain input { type filter hook input priority 0; iifname "wan" drop; }
  chain forward {
    type filter hook forward priority 0; policy drop;
    iifname "lan" accept; ct state established,related accept; ct status dnat accept;
  }
  chain prerouting { type nat hook prerouting priority -100; iifname "wan" jump forwarded; jump upnp_in; }
  chain postrouting { type nat hook postrouting priority 100; oifname "wan" masquerade; }
}`;

const UPNP_CONFIG = `ext_ifname=wan
listening_ip=lan
http_port=5000
enable_natpmp=no
ipv6_disable=yes
uuid=6f1b0c52-3a0e-4d57-9d0b-5c1f4e7a2b11
upnp_table_name=router
upnp_nat_table_name=router
upnp_forward_chain=upnp_forward
upnp_nat_chain=upnp_in
upnp_nat_postrouting_chain=upnp_out`;

export interface UpnpOptions {
  /** The version of the Internet Gateway Device standard that the router speaks. Many speak only the first. */
  version?: 1 | 2;
  /** More lines for miniupnpd's config. */
  config?: string[];
}

/** A laptop behind a NAT router. */
export class Home {
  readonly router: Machine;
  readonly laptop: Machine;
  readonly #folder: string;
  #upnp: ChildProcessWithoutNullStreams | undefined;

  constructor(router: Machine, laptop: Machine, folder: string) {
    [this.router, this.laptop, this.#folder] = [router, laptop, folder];
    laptop.ip = '192.168.1.2';
    router.run(`ip link add lan type veth peer name eth0 netns ${laptop.pid}
      ip address add ${ROUTER_IP}/24 dev lan; ip link set lan up
      echo 1 >/proc/sys/net/ipv4/ip_forward
      echo '${FIREWALL}' | nft --file -`);
    laptop.run(`ip address add ${laptop.ip}/24 dev eth0; ip link set eth0 up; ip route add default via ${ROUTER_IP}`);
  }

  /** The address that the internet sees. */
  get ip(): string {
    return this.router.ip;
  }

  /** Does what an owner does in the router's admin page. */
  forward(port: number): void {
    this.router.run(`nft add rule inet router forwarded tcp dport ${port} dnat ip to ${this.laptop.ip}`);
  }

  /** Starts miniupnpd. One that already runs is replaced and its mappings are lost, as when a router restarts. */
  async startUpnp({ version = 2, config = [] }: UpnpOptions = {}): Promise<void> {
    if (this.#upnp) await kill(this.#upnp);
    const file = path.join(this.#folder, `miniupnpd-${this.router.pid}.conf`);
    const lines = [UPNP_CONFIG, `force_igd_desc_v1=${version === 1 ? 'yes' : 'no'}`, ...config];
    writeFileSync(file, `${lines.join('\n')}\n`);
    this.router.run(`for chain in forward in out; do nft flush chain inet router upnp_$chain; done; rm -f ${file}.pid`);
    this.#upnp = this.router.spawn(['miniupnpd', '-d', '-f', file, '-P', `${file}.pid`]);
    await whenSaid(this.#upnp, /HTTP listening/);
  }

  /** The router's UPnP mappings, as miniupnpc lists them. */
  mappings(): { outside: number; inside: number; secondsLeft: number }[] {
    const listing = this.upnpc('-l');
    return [...listing.matchAll(/TCP +(\d+)->[\d.]+:(\d+) .* (\d+)$/gm)].map(([, outside, inside, left]) => ({
      outside: Number(outside),
      inside: Number(inside),
      secondsLeft: Number(left),
    }));
  }

  upnpc(args: string): string {
    return this.laptop.run(`upnpc -u http://${ROUTER_IP}:5000/rootDesc.xml ${args}`);
  }
}
