import type { IncomingHttpHeaders } from 'node:http';
import { messageOf } from '#shared/model/errors';

// Failed requests in words. Node's own messages are those of the system and of OpenSSL.

const NO_TLS = 'it does not speak HTTPS on that port. Try http:// in place of https';
const NO_CIPHER = 'no secure connection could be agreed with it. Its HTTPS may be out of date or wrongly set up';

/** The first pattern that matches an error's code and message gives the cause. */
const CAUSES: readonly [RegExp, string][] = [
  [/\bENOTFOUND\b/, 'there is no host of that name'],
  [/\bEAI_\w+/, 'its name could not be looked up. Is this computer online?'],
  [/\bECONNREFUSED\b/, 'it refused the connection'],
  [/\bETIMEDOUT\b/, 'the connection timed out'],
  [/\bE(?:HOST|NET)(?:UNREACH|DOWN)\b/, 'there is no route to it. Is this computer online?'],
  [/^CERT_HAS_EXPIRED/, 'its certificate has expired, or this computer’s clock is wrong'],
  [/^CERT_NOT_YET_VALID/, 'its certificate is not valid yet, or this computer’s clock is wrong'],
  [/^ERR_TLS_CERT_ALTNAME/, 'its certificate is for another name'],
  [/^DEPTH_ZERO_SELF_SIGNED/, 'its certificate is self-signed, so nothing proves whose it is'],
  [/^(?:SELF_SIGNED|UNABLE_TO_(?:GET_ISSUER|VERIFY))/, 'its certificate is not from an authority that Fiveleaf trusts'],
  [/^\w*(?:CERT_|INVALID_CA|INVALID_PURPOSE)/, 'its certificate is not valid'],
  [/wrong[ _]version[ _]number|packet[ _]length[ _]too[ _]long/i, NO_TLS],
  [/^ERR_(?:SSL|TLS)_|SSL routines/, NO_CIPHER],
  [/\b(?:ECONNRESET|EPIPE)\b/, 'it closed the connection without an answer'],
  [/^HPE_/, 'what it sent is not HTTP'],
];

function causeOf(error: unknown): string | undefined {
  // A name with several addresses fails with one error for each, and no message of its own.
  if (error instanceof AggregateError) return causeOf(error.errors[0]) ?? messageOf(error.errors[0]);
  const code = error instanceof Error && 'code' in error ? String(error.code) : '';
  return CAUSES.find(([pattern]) => pattern.test(`${code} ${messageOf(error)}`))?.[1];
}

/** Why a connection failed, as a sentence. */
export function describeConnectionFault(host: string, error: unknown): string {
  const cause = causeOf(error) ?? messageOf(error);
  return `${host} could not be reached: ${cause}${cause.endsWith('?') ? '' : '.'}`;
}

/** Whether a request failed because nothing speaks HTTPS at its port, as opposed to a fault of that HTTPS. */
export function lacksHttps(failure: unknown): boolean {
  return failure instanceof Error && /^it (?:refused|does not speak|closed)/.test(causeOf(failure.cause) ?? '');
}

interface Refusal {
  host: string;
  status: number;
  headers?: IncomingHttpHeaders;
}

/** Whether the answer is a shield's test for browsers, such as Cloudflare's, which no retry passes. */
export function isBrowserCheck({ status, headers = {} }: Refusal): boolean {
  return (
    headers['cf-mitigated'] === 'challenge' ||
    (status === 403 && /^(?:cloudflare|ddos-guard)/i.test(String(headers.server)))
  );
}

const MEANINGS: Record<number, string> = {
  401: 'It wants a login, which Fiveleaf cannot give.',
  403: 'It refuses Fiveleaf, and may want a login or a browser.',
  429: 'It has had too many requests. Try again later.',
  503: 'It is busy or down, or lets only browsers in.',
};

/** What an HTTP status other than 200 means, in sentences. */
export function describeStatus(answer: Refusal): string {
  const { host, status, headers } = answer;
  const shield = /^ddos-guard/i.test(String(headers?.server)) ? 'DDoS-Guard' : 'Cloudflare';
  const meaning = isBrowserCheck(answer) ? `It is behind ${shield}, which does not let Fiveleaf in.` : MEANINGS[status];
  return `${host} answered with HTTP ${status}.${meaning ? ` ${meaning}` : ''}`;
}
