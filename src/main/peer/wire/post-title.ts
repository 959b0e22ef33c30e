import { tokenizePost } from '#shared/markup/dialects';
import { excerpt } from '#shared/markup/excerpt';

const TITLE_CHARACTERS = 80;

export function titleOf(subject: string | undefined, text: string | undefined): string {
  return excerpt(subject ? [{ type: 'text', text: subject }] : tokenizePost({ text: text ?? '' }), TITLE_CHARACTERS);
}
