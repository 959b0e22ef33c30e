import { z } from 'zod';

// Where others dial this node. `docs/reference/reachability.md` explains each setting.

const NOT_A_PORT = 'A port is a whole number from 1 to 65535, or 0 for none.';
const port = z.int(NOT_A_PORT).min(0, NOT_A_PORT).max(65_535, NOT_A_PORT);

const HOST_NAME = /^(?:[a-z\d](?:[a-z\d-]{0,61}[a-z\d])?\.)*[a-z](?:[a-z\d-]{0,61}[a-z\d])?$/;

/** The one spelling of a name or an IP address, or nothing if the text is neither. */
function normalHost(given: string): string | undefined {
  const text = given.replace(/^\[(.*)\]$/, '$1').replace(/\.$/, '');
  if (given === '' || z.ipv4().safeParse(text).success) return text;
  if (z.ipv6().safeParse(text).success) return new URL(`http://[${text}]`).hostname.slice(1, -1);
  try {
    const { hostname } = new URL(`http://${text}`);
    return /[\s/:@?#%\\]/.test(text) || !HOST_NAME.test(hostname) ? undefined : hostname;
  } catch {
    return undefined;
  }
}

const host = z
  .string()
  .trim()
  .max(253, 'A host name has at most 253 characters.')
  .refine(
    (text) => normalHost(text) !== undefined,
    'Give a name or an IP address alone, such as board.example.org, with no https:// and no port.',
  )
  .transform((text) => normalHost(text) ?? '');

const file = z
  .string()
  .trim()
  .max(4096)
  .regex(/^(?:$|[/\\]|[a-z]:[/\\])/i, 'Give the file’s full path.');

export const listeningSettingsSchema = z.object({
  /** 0 keeps the port that was chosen at the first start. */
  peerPort: port,
  publicHost: host,
  webSocketPort: port,
  tlsCertificate: file,
  tlsKey: file,
  /** The owner's consent to getting a certificate from Let's Encrypt, through libp2p.direct. */
  autoTls: z.boolean(),
});

export type ListeningSettings = z.infer<typeof listeningSettingsSchema>;

export const LISTENING_DEFAULTS: ListeningSettings = {
  peerPort: 0,
  publicHost: '',
  webSocketPort: 0,
  tlsCertificate: '',
  tlsKey: '',
  autoTls: false,
};

export function isLoopbackHost(text: string): boolean {
  return text === 'localhost' || text === '127.0.0.1';
}
