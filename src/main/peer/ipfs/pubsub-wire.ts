import { base64url } from 'multiformats/bases/base64';

// Pubsub as Kubo's RPC carries it.

/** Kubo drops a larger message, and the stream that it came on. */
export const MAX_MESSAGE_BYTES = 1024 * 1024 - 1024;
const LONGEST_LINE = 2 * MAX_MESSAGE_BYTES;

export interface TopicMessage {
  from: string;
  data: Uint8Array;
  sequenceNumber: bigint;
  topic: string;
}

export function encodeTopic(topic: string): string {
  return base64url.encode(Buffer.from(topic));
}

export function decodeTopic(text: string): string {
  return Buffer.from(base64url.decode(text)).toString();
}

export function encodeMessage({ from, data, sequenceNumber, topic }: TopicMessage): object {
  const seqno = Buffer.alloc(8);
  seqno.writeBigUInt64BE(BigInt.asUintN(64, sequenceNumber));
  return {
    from,
    data: `${base64url.prefix}${Buffer.from(data).toString('base64url')}`,
    seqno: base64url.encode(seqno),
    topicIDs: [encodeTopic(topic)],
  };
}

function parseLine(line: string): object | undefined {
  try {
    const value: unknown = JSON.parse(line);
    return typeof value === 'object' && value !== null ? value : undefined;
  } catch {
    return undefined;
  }
}

/** The JSON objects of a stream, one to a line. Anything else in it is skipped. */
export async function* jsonLines(stream: AsyncIterable<Uint8Array>): AsyncGenerator<object> {
  const decoder = new TextDecoder();
  let rest = '';
  for await (const piece of stream) {
    const [end = '', ...lines] = decoder.decode(piece, { stream: true }).split('\n');
    lines.unshift(rest + end);
    rest = lines.pop() ?? '';
    if (rest.length > LONGEST_LINE) throw new Error('A line is longer than any message.');
    yield* lines.flatMap((line) => parseLine(line) ?? []);
  }
}
