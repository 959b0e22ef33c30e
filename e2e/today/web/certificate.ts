import { createHash, generateKeyPairSync, randomBytes, sign, X509Certificate } from 'node:crypto';
import { isIPv4 } from 'node:net';

// Node makes no certificates and openssl may be missing, so this writes the DER itself.

const hex = (text: string) => Buffer.from(text, 'hex');

function der(tag: number, ...parts: Buffer[]): Buffer {
  const body = Buffer.concat(parts);
  const { length } = body;
  const size = length < 128 ? [length] : length < 256 ? [0x81, length] : [0x82, length >> 8, length & 0xff];
  return Buffer.concat([Buffer.of(tag, ...size), body]);
}

const sequence = (...parts: Buffer[]) => der(0x30, ...parts);
const oid = (bytes: string) => der(0x06, hex(bytes));
const utcTime = (days: number) =>
  der(0x17, Buffer.from(`${new Date(Date.now() + days * 86_400_000).toISOString().replace(/\D/g, '').slice(2, 14)}Z`));

const ECDSA_WITH_SHA256 = sequence(oid('2a8648ce3d040302'));
const IS_AUTHORITY = sequence(oid('551d13'), der(0x04, sequence(der(0x01, hex('ff')))));
const altName = (host: string) =>
  isIPv4(host) ? der(0x87, Buffer.from(host.split('.').map(Number))) : der(0x82, Buffer.from(host));
const forHost = (host: string) => sequence(oid('551d11'), der(0x04, sequence(altName(host))));

export interface Certificate {
  cert: string;
  key: string;
  spki: string;
  subject: Buffer;
}

interface Terms {
  /** Without one, the certificate is its own authority. */
  issuer?: Certificate;
  /** When its validity starts and ends, in days from now. */
  days?: [number, number];
}

/** A certificate for a name or an IPv4 address. */
export function makeCertificate(host: string, { issuer, days: [from, until] = [-1, 7] }: Terms = {}): Certificate {
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const keyInfo = publicKey.export({ type: 'spki', format: 'der' });
  const subject = sequence(
    der(0x31, sequence(oid('550403'), der(0x0c, Buffer.from(`Test ${randomBytes(4).toString('hex')}`)))),
  );
  const body = sequence(
    der(0xa0, der(0x02, Buffer.of(2))),
    der(0x02, Buffer.of(1), randomBytes(8)),
    ECDSA_WITH_SHA256,
    issuer?.subject ?? subject,
    sequence(utcTime(from), utcTime(until)),
    subject,
    keyInfo,
    der(0xa3, sequence(...(issuer ? [] : [IS_AUTHORITY]), forHost(host))),
  );
  const signature = sign('sha256', body, issuer?.key ?? privateKey);
  return {
    cert: new X509Certificate(sequence(body, ECDSA_WITH_SHA256, der(0x03, Buffer.of(0), signature))).toString(),
    key: privateKey.export({ type: 'pkcs8', format: 'pem' }).toString(),
    spki: createHash('sha256').update(keyInfo).digest('base64'),
    subject,
  };
}
