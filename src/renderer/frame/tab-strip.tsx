import { useEffect, useRef, useState, type MouseEvent, type ReactNode, type WheelEvent } from 'react';
import { targetKey } from '#shared/model/refs';
import type { Tab } from '#shared/model/watching';
import { Icon, IconButton } from '../controls/icon';
import { Menu, type MenuItem } from '../moderation/menu';
import { reopenTab } from '../navigation/closed-tabs';
import { changeTabs, useRouter } from '../navigation/router';
import { close } from '../navigation/tabs';
import { readMarkItem } from '../watching/read-marks';
import { targetOfTab, useTabNews } from '../watching/tab-news';
import { TabName } from './tab-name';
import './tab-strip.css';

const select = ({ id }: Tab): void => changeTabs((all) => ({ ...all, active: id }));
const shut = ({ id }: Tab): void => changeTabs((all) => close(all, id));

function scrollSideways({ currentTarget, deltaY }: WheelEvent): void {
  currentTarget.scrollLeft += deltaY;
}

/** Renders nothing while there is only one tab. */
export function TabStrip(): ReactNode {
  const { tabs, active, closed = [] } = useRouter((state) => state.tabs);
  if (tabs.length < 2) return null;
  const reopening = closed.length > 0 ? [{ label: 'Reopen the closed tab', choose: reopenTab }] : [];
  return (
    <nav className="tab-strip" aria-label="Tabs">
      <div className="tab-row" onWheel={scrollSideways}>
        {tabs.map((tab) => (
          <TabButton key={tab.id} tab={tab} isActive={tab.id === active} reopening={reopening} />
        ))}
      </div>
      <AllTabsButton tabs={tabs} active={active} reopening={reopening} />
    </nav>
  );
}

function TabButton({ tab, isActive, reopening }: { tab: Tab; isActive: boolean; reopening: MenuItem[] }): ReactNode {
  const ref = useRef<HTMLDivElement>(null);
  const [anchor, setAnchor] = useState<HTMLElement>();
  const target = targetOfTab(tab);
  const counts = useTabNews(({ news }) => target && news.get(targetKey(target))?.counts);
  const marking = target?.thread && counts ? [readMarkItem({ ...target, thread: target.thread }, counts)] : [];

  useEffect(() => {
    const element = ref.current;
    if (!isActive || !element?.parentElement) return undefined;
    // A narrower window, or a badge that widens the tab, would otherwise push it out of sight.
    const sizing = new ResizeObserver(() => element.scrollIntoView({ block: 'nearest' }));
    for (const each of [element, element.parentElement]) sizing.observe(each);
    return () => sizing.disconnect();
  }, [isActive]);

  function openMenu(event: MouseEvent<HTMLElement>): void {
    event.preventDefault();
    setAnchor(event.currentTarget);
  }

  return (
    <>
      <div ref={ref} className="tab" role="presentation" onAuxClick={({ button }) => button === 1 && shut(tab)}>
        <button type="button" aria-current={isActive} onClick={() => select(tab)} onContextMenu={openMenu}>
          <TabName tab={tab} isActive={isActive} />
        </button>
        <IconButton icon="close" label="Close tab" onClick={() => shut(tab)} />
      </div>
      {anchor && (
        <Menu
          label="Tab"
          anchor={anchor}
          groups={[marking, [{ label: 'Close the tab', choose: () => shut(tab) }, ...reopening]]}
          onClose={() => setAnchor(undefined)}
        />
      )}
    </>
  );
}

/** Lists every tab with its count, since the strip may not have room for all. */
function AllTabsButton({ tabs, active, reopening }: { tabs: Tab[]; active: number; reopening: MenuItem[] }): ReactNode {
  const [anchor, setAnchor] = useState<HTMLElement>();
  const items = tabs.map((tab): MenuItem => ({
    label: `Tab ${tab.id}`,
    content: (
      <span className={`tab-choice${tab.id === active ? ' tab-choice-current' : ''}`}>
        <TabName tab={tab} isActive={tab.id === active} />
      </span>
    ),
    choose: () => select(tab),
  }));
  return (
    <>
      <button
        type="button"
        className="icon-button"
        aria-label="All tabs"
        title="All tabs"
        aria-haspopup="menu"
        aria-expanded={anchor !== undefined}
        onClick={({ currentTarget }) => setAnchor(currentTarget)}
      >
        <Icon name="collapse" />
      </button>
      {anchor && (
        <Menu label="All tabs" anchor={anchor} groups={[items, reopening]} onClose={() => setAnchor(undefined)} />
      )}
    </>
  );
}
