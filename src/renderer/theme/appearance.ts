import { useLayoutEffect } from 'react';
import type { Theme } from '#shared/model/preferences';
import { useNode } from '../node/node-state';
import { rememberAppearance, rememberedAppearance, type Appearance } from './remembered';

export const SYSTEM_THEMES = { light: 'yotsuba-b', dark: 'tomorrow' } as const satisfies Record<string, Theme>;

const prefersDark = matchMedia('(prefers-color-scheme: dark)');
/** The page's policy forbids a `<style>`. An adopted sheet is allowed, and comes after all others in the cascade. */
const customSheet = new CSSStyleSheet();
let shown = rememberedAppearance();

function showTheme(): void {
  const { dataset, style } = document.documentElement;
  dataset.theme = shown.theme === 'system' ? SYSTEM_THEMES[prefersDark.matches ? 'dark' : 'light'] : shown.theme;
  style.setProperty('--post-size', `${shown.fontSize}px`);
}

function change(next: Appearance): void {
  const isNewCss = next.customCss !== shown.customCss;
  if (!isNewCss && next.theme === shown.theme && next.fontSize === shown.fontSize) return;
  shown = next;
  showTheme();
  if (isNewCss) customSheet.replaceSync(next.customCss);
  rememberAppearance(next);
}

export function startAppearance(): void {
  showTheme();
  customSheet.replaceSync(shown.customCss);
  document.adoptedStyleSheets = [...document.adoptedStyleSheets, customSheet];
  prefersDark.addEventListener('change', showTheme);
  useNode.subscribe(({ settings }) => settings && change(settings));
}

/** Turns custom CSS off on the page where it is edited, so that a rule that hides everything can still be undone. */
export function useWithoutCustomCss(): void {
  useLayoutEffect(() => {
    customSheet.disabled = true;
    return () => {
      customSheet.disabled = false;
    };
  }, []);
}
