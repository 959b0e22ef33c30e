import { expect, type Locator, type Page } from '@playwright/test';
import { THEMES } from '#shared/model/preferences';
import { parseRoute } from '../../src/renderer/navigation/route';
import { findContrastFaults } from './contrast-faults';
import { layoutFaults } from './layout';

/** Runs in the page. Each icon outside the posts that is a link's or a bar's, with its label and where it leads. */
function listIcons() {
  const controls = 'a[href^="#"]:not(.post *), :is(.toolbar, .board-bar, .saved-row) button';
  return [...document.querySelectorAll(`:is(${controls}) > .icon:first-child`)].map((icon) => {
    const control = icon.parentElement!;
    const label = control.textContent.trim();
    return { shape: icon.innerHTML, label, name: control.ariaLabel ?? label, href: control.getAttribute('href') };
  });
}

/** Buttons that rightly share an icon: they act on what its page lists, or do one job under two names. */
const BELONGS_TO: [RegExp, string][] = [
  [/^Subscribe/, 'subs'],
  [/^Save/, 'saved'],
  [/^Copy link/, 'Share'],
  [/^Read or discard/, 'Discard'],
];

/** Takes one loaded page from view to view, and notes what is wrong with the layout, the contrast or the icons of each. */
export class Tour {
  readonly faults: string[] = [];
  readonly visited = new Set<string>();
  readonly #placesOfIcon = new Map<string, Set<string>>();
  readonly #page: Page;

  constructor(page: Page) {
    this.#page = page;
  }

  get sharedIcons(): string[][] {
    return [...this.#placesOfIcon.values()].flatMap((places) => (places.size > 1 ? [[...places]] : []));
  }

  async go(address: string, ready: string): Promise<void> {
    await this.#page.evaluate((hash) => (location.hash = hash), `#/${address}`);
    await expect(this.#page.locator(`.view :is(${ready})`).first()).toBeVisible();
  }

  async visit(address: string, ready: string): Promise<void> {
    await this.go(address, ready);
    const route = parseRoute(address);
    const name = 'tab' in route ? `${route.view}/${route.tab}` : route.view;
    this.visited.add(name).add(route.view);
    await this.check(name, ready);
  }

  /** Checks what `opener` opens, a key or a button, and closes it. */
  async open(opener: string | Locator, ready = 'dialog[open]'): Promise<void> {
    await (typeof opener === 'string' ? this.#page.keyboard.press(opener) : opener.first().click());
    await this.check(String(opener), ready);
    await this.#page.keyboard.press('Escape');
    await expect(this.#page.locator('dialog[open]')).toHaveCount(0);
  }

  async openMenu(opener: Locator): Promise<void> {
    await this.check(String(opener), undefined, () => opener.first().click());
    await this.#page.keyboard.press('Escape');
  }

  async check(name: string, ready?: string, show?: () => Promise<unknown>): Promise<void> {
    if (ready) await expect(this.#page.locator(ready).first()).toBeVisible();
    const faults = await layoutFaults(this.#page, show);
    faults.push(...(await this.#page.evaluate(findContrastFaults, THEMES)));
    for (const { shape, label, name: called, href } of await this.#page.evaluate(listIcons)) {
      const place = href ? parseRoute(href).view : (BELONGS_TO.find(([words]) => words.test(called))?.[1] ?? called);
      this.#placesOfIcon.set(shape, (this.#placesOfIcon.get(shape) ?? new Set()).add(place));
      if (href && !label) faults.push(`the icon of ${called} has no label`);
    }
    this.faults.push(...faults.map((fault) => `${name}, ${fault}`));
  }
}
