import type { ContextMenuParams, MenuItemConstructorOptions as Item } from 'electron';
import { externalUrl, ownMedia, ownRoute } from './url-policy';

export interface Clicked extends Pick<
  ContextMenuParams,
  'isEditable' | 'selectionText' | 'misspelledWord' | 'dictionarySuggestions' | 'linkURL' | 'srcURL' | 'mediaType'
> {
  editFlags: Pick<ContextMenuParams['editFlags'], 'canUndo' | 'canRedo' | 'canCut' | 'canCopy' | 'canPaste'>;
  /** The click was inside a framed site, such as a challenge page, which gets none of the app's own menu items. */
  isFramed: boolean;
}

export interface ContextActions {
  replaceWord(word: string): void;
  learnWord(word: string): void;
  openInBrowser(url: string): void;
  openInTab(route: string): void;
  copyText(text: string): void;
  copyPicture(): void;
  /** Absent if this version of Electron cannot copy a video frame. */
  copyFrame?: () => void;
  saveMedia(id: string): void;
}

const MOST_SUGGESTIONS = 5;

function spelling({ isEditable, misspelledWord, dictionarySuggestions }: Clicked, actions: ContextActions): Item[] {
  if (!isEditable || !misspelledWord) return [];
  return [
    ...dictionarySuggestions
      .slice(0, MOST_SUGGESTIONS)
      .map((word) => ({ label: word, click: () => actions.replaceWord(word) })),
    { label: 'Add to the dictionary', click: () => actions.learnWord(misspelledWord) },
  ];
}

function link({ linkURL, isFramed }: Clicked, origin: string, actions: ContextActions): Item[] {
  const route = isFramed ? undefined : ownRoute(linkURL, origin);
  if (route) return [{ label: 'Open in a new tab', click: () => actions.openInTab(route) }];
  const url = externalUrl(linkURL, origin);
  if (!url) return [];
  return [
    { label: 'Open in the browser', click: () => actions.openInBrowser(url) },
    { label: 'Copy the address', click: () => actions.copyText(url) },
  ];
}

function media({ mediaType, srcURL, isFramed }: Clicked, origin: string, actions: ContextActions): Item[] {
  const own = isFramed ? undefined : ownMedia(srcURL, origin);
  if (!own) return [];
  const save = (what: string): Item => ({ label: `Save the ${what}…`, click: () => actions.saveMedia(own.id) });
  const { copyPicture, copyFrame } = actions;
  if (mediaType === 'image') {
    // Chromium copies the image that is displayed, which may be only the thumbnail.
    return [
      { label: own.isThumbnail ? 'Copy the thumbnail' : 'Copy the picture', click: copyPicture },
      save('picture'),
    ];
  }
  if (mediaType !== 'video') return [save('file')];
  return [...(copyFrame ? [{ label: 'Copy this frame', click: copyFrame }] : []), save('video')];
}

function editing({ isEditable, selectionText, editFlags }: Clicked): Item[][] {
  if (!isEditable) return selectionText ? [[{ role: 'copy' }]] : [];
  return [
    [
      { role: 'undo', enabled: editFlags.canUndo },
      { role: 'redo', enabled: editFlags.canRedo },
    ],
    [
      { role: 'cut', enabled: editFlags.canCut },
      { role: 'copy', enabled: editFlags.canCopy },
      { role: 'paste', enabled: editFlags.canPaste },
      { role: 'selectAll' },
    ],
  ];
}

/**
 * The menu for a right click, which may be empty. No action is given a whole URL of the app, which may hold the token.
 */
export function contextTemplate(clicked: Clicked, origin: string, actions: ContextActions): Item[] {
  return [
    spelling(clicked, actions),
    link(clicked, origin, actions),
    media(clicked, origin, actions),
    ...editing(clicked),
  ]
    .filter((section) => section.length > 0)
    .flatMap((section, index): Item[] => (index === 0 ? section : [{ type: 'separator' }, ...section]));
}
