import { useState } from 'react';
import { create } from 'zustand';
import { useRouter } from '../navigation/router';

/** `turn` counts the presses of Expand all. Each press overrides what was chosen for single pictures. */
export const useExpandAll = create<{ isOn: boolean; turn: number }>(() => ({ isOn: false, turn: 0 }));

useRouter.subscribe(({ route }, before) => {
  if (route !== before.route && useExpandAll.getState().isOn) switchExpandAll();
});

export function switchExpandAll(): void {
  useExpandAll.setState(({ isOn, turn }) => ({ isOn: !isOn, turn: turn + 1 }));
}

export function useExpansion(isPicture: boolean): [boolean, (expanded: boolean) => void] {
  const { isOn, turn } = useExpandAll();
  const [chosen, setChosen] = useState<{ expanded: boolean; turn: number }>();
  const stands = chosen !== undefined && (chosen.turn === turn || !isPicture);
  return [stands ? chosen.expanded : isOn && isPicture, (expanded) => setChosen({ expanded, turn })];
}
