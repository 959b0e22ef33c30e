import { routeOfToken, WEB_APP, webHrefOf } from '../../links/app-links';
import type { RichResult, RichToken } from '../rich/jobs';
import type { MarkupNode } from '../rich/markup-tree';
import { STYLE_TAGS } from '../style-elements';
import { flatten, withoutBreaksAfterBlocks, type Token } from '../../model/tokens';
import { element, escapeHtml } from './escape';

/** Colours a block of code or typesets a formula. Without a result, its source is written. */
export type Enrich = (token: RichToken) => RichResult | undefined;

function writeNodes(nodes: readonly MarkupNode[]): string {
  return nodes
    .map((node) =>
      typeof node === 'string' ? escapeHtml(node) : element(node.tag, node.attributes, writeNodes(node.children)),
    )
    .join('');
}

function writeRich(token: RichToken, result: RichResult | undefined): string {
  const drawn = result && 'nodes' in result ? writeNodes(result.nodes) : undefined;
  if (token.type === 'code') {
    const code = element(
      'code',
      { class: token.language && `language-${token.language}` },
      drawn ?? escapeHtml(token.text),
    );
    return element('pre', { dir: 'ltr' }, code);
  }
  const title = result && 'problem' in result ? result.problem : undefined;
  const content = drawn ?? element('code', { class: 'math-source', title }, escapeHtml(token.text));
  return element('span', { class: token.display ? 'math math-display' : 'math', dir: 'ltr' }, content);
}

function writeToken(token: Token, enrich: Enrich): string {
  switch (token.type) {
    case 'text':
      return escapeHtml(token.text);
    case 'break':
      return '<br>';
    case 'greentext':
      return element('span', { class: 'greentext' }, writeAll(token.children, enrich));
    case 'spoiler':
      return element('span', { class: 'spoiler', tabindex: '0' }, writeAll(token.children, enrich));
    case 'heading':
      return element('span', { class: 'heading' }, writeAll(token.children, enrich));
    case 'style':
      return element(
        STYLE_TAGS[token.style] ?? 'span',
        { class: `style-${token.style}` },
        writeAll(token.children, enrich),
      );
    case 'code':
      return token.inline ? element('code', { dir: 'ltr' }, escapeHtml(token.text)) : writeRich(token, enrich(token));
    case 'math':
      return writeRich(token, enrich(token));
    case 'quote': {
      // The web app has no address for a post's number, so a quote of another board leads to that board.
      const href = token.board ? `${WEB_APP}/${token.board}` : `#p${token.number}`;
      return element('a', { class: 'quote-link', href }, escapeHtml(token.text));
    }
    case 'board':
      return element('a', { class: 'quote-link', href: WEB_APP + routeOfToken(token) }, escapeHtml(token.text));
    case 'link':
      return element('a', { href: webHrefOf(token.href), rel: 'noopener noreferrer nofollow' }, escapeHtml(token.text));
    default:
      return token satisfies never;
  }
}

function writeAll(tokens: readonly Token[], enrich: Enrich): string {
  return withoutBreaksAfterBlocks(tokens)
    .map((token) => writeToken(token, enrich))
    .join('');
}

/** Whether HTML would squeeze a run of spaces, a tab, or the indentation of a line. */
function hasSpacesToKeep(tokens: readonly Token[]): boolean {
  const parts = flatten(tokens).map((token) => {
    if (token.type === 'break') return '\n';
    if (token.type === 'text' || (token.type === 'code' && token.inline)) return token.text;
    return 'children' in token ? '' : token.type;
  });
  return /^ | {2}|\t/m.test(parts.join(''));
}

/** One post as an HTML fragment. It is a block element, so that no direction mark affects the text around it. */
export function renderHtml(tokens: readonly Token[], enrich: Enrich = () => undefined): string {
  // The fragment may be shown with no style sheet.
  const style = hasSpacesToKeep(tokens) ? 'white-space:pre-wrap' : undefined;
  return element('div', { class: 'markup', dir: 'auto', style }, writeAll(tokens, enrich));
}
