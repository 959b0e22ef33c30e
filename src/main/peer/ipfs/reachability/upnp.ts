import { createSocket } from 'node:dgram';
import { on, once } from 'node:events';
import { XMLParser } from 'fast-xml-parser';
import { z } from 'zod';
import { WebClient } from '#common/http/web-client';

// The part of UPnP's Internet Gateway Device that maps a port. libp2p's own client speaks only version 2 of it, which
// many routers lack, and cannot remove a mapping.

const SSDP = { address: '239.255.255.250', port: 1900 };
const SEARCH_MS = 3_000;
const SEARCH_AGAIN_MS = 1_000;
const MOST_CANDIDATES = 8;
const REQUEST = { maxBytes: 256 * 1024, seconds: 5 };
const CONNECTION_SERVICE = /^urn:schemas-upnp-org:service:WAN(?:IP|PPP)Connection:\d$/;

/** A router is on the user's own network, so no proxy applies. */
const web = new WebClient(() => ({ network: 'public', proxy: '' }));
const parser = new XMLParser({ removeNSPrefix: true, processEntities: false, parseTagValue: false });
const serviceSchema = z.object({ serviceType: z.string().regex(CONNECTION_SERVICE), controlURL: z.string() });

/** A router's refusal, with UPnP's error code. */
export class UpnpError extends Error {
  readonly code: number;

  constructor(code: number) {
    super(`UPnP error ${code}`);
    this.code = code;
  }
}

/** Every element of that name, at any depth. */
function elements(node: unknown, name: string): unknown[] {
  if (typeof node !== 'object' || node === null) return [];
  return Object.entries(node).flatMap(([key, child]: [string, unknown]) =>
    key === name ? [child].flat() : elements(child, name),
  );
}

const parseXml = (bytes: Uint8Array): unknown => parser.parse(Buffer.from(bytes));

/** A router's connection to the internet. */
export class Router {
  /** This computer's address on the router's network. */
  readonly localIp: string;
  readonly #service: string;
  readonly #url: string;

  constructor(localIp: string, service: string, url: string) {
    this.localIp = localIp;
    this.#service = service;
    this.#url = url;
  }

  /** Empty if the router has none, or does not count it as public. */
  async outsideIp(signal: AbortSignal): Promise<string> {
    const [ip] = elements(await this.#call('GetExternalIPAddress', {}, signal), 'NewExternalIPAddress');
    return z.ipv4().safeParse(ip).data ?? '';
  }

  /** Makes or renews a mapping. A lease of 0 has no end. */
  async map(outside: number, inside: number, leaseSeconds: number, signal: AbortSignal): Promise<void> {
    const mapping = {
      ...outsideOf(outside),
      NewInternalPort: inside,
      NewInternalClient: this.localIp,
      NewEnabled: 1,
      NewPortMappingDescription: 'Fiveleaf',
      NewLeaseDuration: leaseSeconds,
    };
    await this.#call('AddPortMapping', mapping, signal);
  }

  async unmap(outside: number, signal: AbortSignal): Promise<void> {
    await this.#call('DeletePortMapping', outsideOf(outside), signal);
  }

  async #call(action: string, values: Record<string, string | number>, signal: AbortSignal): Promise<unknown> {
    const fields = Object.entries(values).map(([name, value]) => `<${name}>${value}</${name}>`);
    const { status, bytes } = await web.fetch(this.#url, {
      ...REQUEST,
      signal,
      method: 'POST',
      headers: { 'Content-Type': 'text/xml; charset="utf-8"', SOAPAction: `"${this.#service}#${action}"` },
      body:
        '<?xml version="1.0"?><s:Envelope xmlns:s="http://schemas.xmlsoap.org/soap/envelope/" ' +
        's:encodingStyle="http://schemas.xmlsoap.org/soap/encoding/">' +
        `<s:Body><u:${action} xmlns:u="${this.#service}">${fields.join('')}</u:${action}></s:Body></s:Envelope>`,
    });
    const answer = parseXml(bytes);
    if (status !== 200) throw new UpnpError(Number(elements(answer, 'errorCode')[0]) || status);
    return answer;
  }
}

function outsideOf(port: number): Record<string, string | number> {
  return { NewRemoteHost: '', NewExternalPort: port, NewProtocol: 'TCP' };
}

/** Of a device's connections, the first that is up. A DSL router lists idle ones too. */
async function routerAt(location: URL, localIp: string, signal: AbortSignal): Promise<Router | undefined> {
  const description = parseXml((await web.fetch(location.href, { ...REQUEST, signal })).bytes);
  const services = elements(description, 'service').flatMap((each) => serviceSchema.safeParse(each).data ?? []);
  let idle: Router | undefined;
  for (const { serviceType, controlURL } of services.slice(0, MOST_CANDIDATES)) {
    const url = new URL(controlURL, location);
    if (url.hostname !== location.hostname) continue;
    const router = new Router(localIp, serviceType, url.href);
    const ip = await router.outsideIp(signal).catch(() => '');
    if (ip && ip !== '0.0.0.0') return router;
    idle ??= router;
  }
  return idle;
}

/** Asks the network that `localIp` is on for its router, and gives nothing if none answers. */
export async function findRouter(localIp: string, stopped: AbortSignal): Promise<Router | undefined> {
  const socket = createSocket('udp4').on('error', () => undefined);
  const search = (): void => {
    for (const version of [1, 2]) {
      const target = `urn:schemas-upnp-org:device:InternetGatewayDevice:${version}`;
      const lines = [`HOST: ${SSDP.address}:${SSDP.port}`, 'MAN: "ssdp:discover"', 'MX: 1', `ST: ${target}`];
      socket.send(`M-SEARCH * HTTP/1.1\r\n${lines.join('\r\n')}\r\n\r\n`, SSDP.port, SSDP.address);
    }
  };
  const tried = new Set<string>();
  let searching: NodeJS.Timeout | undefined;
  try {
    await once(socket.bind(0, localIp), 'listening');
    socket.setMulticastInterface(localIp);
    const late = AbortSignal.timeout(SEARCH_MS);
    const answers = on(socket, 'message', { signal: AbortSignal.any([stopped, late]) });
    search();
    searching = setInterval(search, SEARCH_AGAIN_MS);
    for await (const [message, { address }] of answers as AsyncIterable<[Buffer, { address: string }]>) {
      const location = URL.parse(/^location: *(\S+)/im.exec(message.toString())?.[1] ?? '');
      // Any device on the network can answer, so one may lead only to itself.
      if (location?.hostname !== address || tried.has(location.href)) continue;
      if (tried.add(location.href).size > MOST_CANDIDATES) break;
      const router = await routerAt(location, localIp, stopped).catch(() => undefined);
      if (router) return router;
    }
  } catch {
    // The search has run out of time, or the network has no multicast.
  } finally {
    clearInterval(searching);
    socket.close();
  }
  return undefined;
}
