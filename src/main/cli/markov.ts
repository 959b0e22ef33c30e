import { hash } from 'node:crypto';
import { LIMITS } from '#shared/model/limits';

/** Marks the start and the end of a sentence. No real word is empty. */
const EDGE = '';

/** Gives whole numbers below a bound: the same ones for the same seed, on any machine. */
export function seededPicker(seed: string): (bound: number) => number {
  let draws = 0;
  return (bound) => hash('sha256', `${draws++}:${seed}`, 'buffer').readUIntBE(0, 6) % bound;
}

function sentencesOf(text: string): string[][] {
  return text
    .split(/\n|(?<=[.!?…])\s|(?<=[。！？])/u)
    .map((sentence) => sentence.split(/\s+/).filter(Boolean))
    .filter((words) => words.length > 0);
}

/** Records the words that follow each run of `order` words. Repeats are kept, so a common word is picked more often. */
export class MarkovChain {
  readonly #followers = new Map<string, string[]>();
  readonly #start: string[];
  #words = 0;

  constructor(order: number) {
    this.#start = Array.from({ length: order }, () => EDGE);
  }

  get words(): number {
    return this.#words;
  }

  learn(text: string): void {
    for (const words of sentencesOf(text)) {
      const padded = [...this.#start, ...words];
      [...words, EDGE].forEach((word, index) => {
        const state = padded.slice(index, index + this.#start.length).join(' ');
        const followers = this.#followers.get(state);
        if (followers) followers.push(word);
        else this.#followers.set(state, [word]);
      });
      this.#words += words.length;
    }
  }

  sentence(pick: (bound: number) => number): string {
    const words = [...this.#start];
    for (let count = 0; count < LIMITS.babbleSentenceWords; count++) {
      const followers = this.#followers.get(words.slice(count).join(' ')) ?? [EDGE];
      const word = followers[pick(followers.length)];
      if (!word) break;
      words.push(word);
    }
    return words.slice(this.#start.length).join(' ');
  }
}
