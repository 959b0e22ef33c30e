import { FiveleafError } from '#shared/model/errors';

/** Takes a host name as people paste it, with or without `https://`. */
export function checkGatewayHost(input: string): string {
  const host = input
    .trim()
    .toLowerCase()
    .replace(/^https:\/\//, '')
    .replace(/\/(ipfs\/?)?$/, '');
  if (host.length <= 100 && /^[a-z0-9-]+(\.[a-z0-9-]+)+(:\d{1,5})?$/.test(host) && URL.canParse(`https://${host}`))
    return host;
  throw new FiveleafError('bad-input', 'A gateway is a host name such as gateway.example.org.');
}
