import type { Container, ContainerBytes } from './container';
import { encodeRiff, readRiff, riffEndsEarly } from './riff';

const NEEDED = new Set(['fmt ', 'fact', 'data']);

export function readWav(source: ContainerBytes): Container {
  const all = readRiff(source);
  const chunks = all.filter(({ type }) => NEEDED.has(type));
  const has = (wanted: string): boolean => chunks.some(({ type, body }) => type === wanted && body.length > 0);
  if (!has('fmt ') || !has('data')) throw source.damaged('it holds no sound');
  return {
    facts: { kind: 'audio', mime: 'audio/wav', extension: 'wav' },
    endsEarly: riffEndsEarly(source, all),
    strip: () => encodeRiff('WAVE', chunks),
  };
}
