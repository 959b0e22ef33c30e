/** Short enough for Windows' limit of 260 characters per path, and other systems' 255 bytes per file name. */
const LONGEST_STEM = 50;
const DEVICE = /^(?:con|prn|aux|nul|conin\$|conout\$|(?:com|lpt)[\d¹²³]) *(?:\.|$)/i;

/** Turns any text into a file name stem that is valid on Windows, macOS and Linux. */
export function portableStem(text: string, fallback: string): string {
  const plain = text
    .normalize('NFC')
    .replace(/[<>:"/\\|?*\p{C}\s]+/gu, ' ')
    .replace(/^[ .-]+/, '');
  const stem = (new RegExp(`^.{0,${LONGEST_STEM}}`, 'u').exec(plain)?.[0] ?? '').replace(/[ .]+$/, '');
  return DEVICE.test(stem) ? `_${stem}` : stem || fallback;
}

/** Hands out names that differ even on a disk that ignores case. */
export class UniqueNames {
  readonly #taken: Set<string>;
  readonly #tries = new Map<string, number>();

  constructor(taken: readonly string[] = []) {
    this.#taken = new Set(taken.map(folded));
  }

  /** Returns an unused name. `ending` includes its dot. */
  take(stem: string, ending: string): string {
    const wanted = folded(stem + ending);
    for (let count = this.#tries.get(wanted) ?? 1; ; count++) {
      const name = count === 1 ? stem + ending : `${stem} (${count})${ending}`;
      if (this.#taken.has(folded(name))) continue;
      this.#taken.add(folded(name));
      this.#tries.set(wanted, count);
      return name;
    }
  }
}

function folded(name: string): string {
  return name.normalize('NFC').toLowerCase().toUpperCase();
}
