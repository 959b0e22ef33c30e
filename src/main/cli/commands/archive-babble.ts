import { randomInt } from 'node:crypto';
import { InvalidArgumentError, type Command } from 'commander';
import { FiveleafError } from '#shared/model/errors';
import { LIMITS } from '#shared/model/limits';
import { MarkovChain, seededPicker } from '../markov';
import { parseTargetArgument } from '../arguments';
import { print, warn } from '../output';
import { addTextOptions, savedPosts, type TextOptions } from '../saved-posts';
import { withCore } from '../session';

const HIGHEST_ORDER = 4;

interface BabbleOptions extends TextOptions {
  seed?: string;
  count: number;
  order: number;
}

function upTo(most: number): (text: string) => number {
  return (text) => {
    if (/^[1-9]\d*$/.test(text.trim()) && Number(text) <= most) return Number(text);
    throw new InvalidArgumentError(`It must be a whole number from 1 to ${most}.`);
  };
}

async function babble(text: string, options: BabbleOptions): Promise<void> {
  const destination = parseTargetArgument(text);
  const chain = new MarkovChain(options.order);
  await withCore(async ({ api }) => {
    for await (const post of savedPosts(api, destination, options)) {
      if (chain.words >= LIMITS.babbleWords) return warn(`Only the first ${chain.words} words are used.`);
      chain.learn(post.text);
    }
  });
  if (chain.words === 0) throw new FiveleafError('not-found', 'No saved post there has such text to learn from.');
  const seed = options.seed ?? String(randomInt(1e9));
  const pick = seededPicker(seed);
  const sentences = Array.from({ length: options.count }, () => chain.sentence(pick));
  if (options.seed === undefined && !options.json) warn(`To get these again, add --seed ${seed}`);
  print(options, { seed, sentences }, () => sentences.join('\n'));
}

export function addArchiveBabble(archive: Command): void {
  addTextOptions(archive.command('babble').description('make up sentences from saved posts, with a Markov chain'))
    .option('--seed <text>', 'the same seed and posts give the same sentences')
    .option('--count <number>', 'how many sentences', upTo(LIMITS.babbleSentences), 10)
    .option('--order <number>', 'how many words decide the next one', upTo(HIGHEST_ORDER), 2)
    .action(babble);
}
