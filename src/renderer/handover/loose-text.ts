import type { Parcel } from './parcel';

type Field = HTMLInputElement | HTMLTextAreaElement;

/** The post form has its drafts, and the handover's own dialog holds a token. */
const NOT_LOOSE = '.composer-form *, .handover *';
const TEXT_FIELDS = 'textarea, input:is(:not([type]), [type=text], [type=search], [type=url], [type=number])';

const typedIn = new WeakSet<EventTarget>();

export function startNotingTyping(): void {
  addEventListener('input', ({ target }) => target && typedIn.add(target), { capture: true });
}

function labelOf(field: Field): string {
  const label = field.labels?.[0];
  return field.getAttribute('aria-label') ?? (label?.querySelector('span') ?? label)?.textContent ?? 'Text';
}

/** What the user has typed into the page's fields, unless one of the `stored` JSON texts has it. */
export function looseText(stored: readonly string[]): Parcel['loose'] {
  return [...document.querySelectorAll<Field>(TEXT_FIELDS)]
    .filter((field) => typedIn.has(field) && field.value.trim() !== '' && !field.matches(NOT_LOOSE))
    .filter(({ value }) => !stored.some((json) => json.includes(`:${JSON.stringify(value)}`)))
    .map((field) => ({ label: labelOf(field), text: field.value }));
}
