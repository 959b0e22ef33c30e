import { createHash, generateKeyPairSync, randomBytes, sign, X509Certificate } from 'node:crypto';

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
const forAddress = (ip: string) =>
  sequence(oid('551d11'), der(0x04, sequence(der(0x87, Buffer.from(ip.split('.').map(Number))))));

/** A self-signed certificate for an IPv4 address, which is its own authority. */
export function makeCertificate(ip: string) {
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const keyInfo = publicKey.export({ type: 'spki', format: 'der' });
  const name = sequence(
    der(0x31, sequence(oid('550403'), der(0x0c, Buffer.from(`Test ${randomBytes(4).toString('hex')}`)))),
  );
  const body = sequence(
    der(0xa0, der(0x02, Buffer.of(2))),
    der(0x02, Buffer.of(1), randomBytes(8)),
    ECDSA_WITH_SHA256,
    name,
    sequence(utcTime(-1), utcTime(7)),
    name,
    keyInfo,
    der(0xa3, sequence(IS_AUTHORITY, forAddress(ip))),
  );
  const certificate = sequence(body, ECDSA_WITH_SHA256, der(0x03, Buffer.of(0), sign('sha256', body, privateKey)));
  return {
    cert: new X509Certificate(certificate).toString(),
    key: privateKey.export({ type: 'pkcs8', format: 'pem' }),
    spki: createHash('sha256').update(keyInfo).digest('base64'),
  };
}
