import { useState, type ReactNode } from 'react';
import { boardOf, FIVECHAN } from '#shared/model/refs';
import { reopenTab } from '../navigation/closed-tabs';
import { isPlace, placeOf } from '../navigation/route';
import { changeTabs, go, navigate, openTab, useRouter } from '../navigation/router';
import { close, START, turn } from '../navigation/tabs';
import { changeSettings } from '../node/change-settings';
import { useNode } from '../node/node-state';
import { quoteSelectedPost, stepThroughPosts } from '../post/step-through';
import { goToUnreadReply } from '../thread/next-reply';
import { Palette } from './palette';
import { useCommand } from './registry';
import { ShortcutsDialog } from './shortcuts-dialog';
import './commands.css';

/** The commands that belong to no one view. */
export function AppCommands(): ReactNode {
  const [dialog, setDialog] = useState<'palette' | 'shortcuts'>();
  const route = useRouter((state) => state.route);
  const moderated = route.view === 'moderation' ? { site: FIVECHAN, board: route.address } : undefined;
  const board = isPlace(route) ? boardOf(route) : moderated;
  const hasPosts = isPlace(route) || route.view === 'subs';

  useCommand('back', () => go(-1));
  useCommand('forward', () => go(1));
  useCommand('catalog', () => board && navigate({ view: 'catalog', ...board }), board !== undefined);
  useCommand('index', () => board && navigate(placeOf(board)), board !== undefined);
  useCommand('history', () => navigate({ view: 'history' }));
  useCommand('settings', () => navigate({ view: 'settings' }));
  useCommand('newTab', () => openTab(START, true));
  useCommand('closeTab', () => changeTabs((all) => close(all, all.active)));
  useCommand('reopenTab', reopenTab);
  useCommand('nextTab', () => changeTabs((all) => turn(all, 1)));
  useCommand('previousTab', () => changeTabs((all) => turn(all, -1)));
  useCommand('nextPost', () => stepThroughPosts(1), hasPosts);
  useCommand('previousPost', () => stepThroughPosts(-1), hasPosts);
  useCommand('nextReplyToMe', goToUnreadReply, route.view !== 'thread');
  useCommand('quote', quoteSelectedPost, route.view === 'thread' || route.view === 'index');
  useCommand('workMode', () =>
    changeSettings('settings.setPreferences', { workMode: !useNode.getState().settings?.workMode }),
  );
  useCommand('palette', () => setDialog('palette'));
  useCommand('shortcuts', () => setDialog('shortcuts'));

  const Shown = dialog === 'palette' ? Palette : ShortcutsDialog;
  return dialog && <Shown onClose={() => setDialog(undefined)} />;
}
