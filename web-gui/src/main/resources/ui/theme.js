// Follows the system's light or dark, until the user chooses the other.

import { byId } from './dom.js';

const KEY = 'onos-babel-theme';

/** A browser may be set to refuse storage, and the choice then lasts until a reload. */
function storage() {
  try {
    return localStorage;
  } catch {
    return null;
  }
}

/** @param {() => void} onChange */
export function startTheme(onChange) {
  const button = byId('theme', HTMLButtonElement);
  const dark = matchMedia('(prefers-color-scheme: dark)');
  const system = () => (dark.matches ? 'dark' : 'light');
  let choice = storage()?.getItem(KEY);

  function apply() {
    const theme = choice || system();
    document.documentElement.dataset.theme = theme;
    button.textContent = theme === 'dark' ? 'Light theme' : 'Dark theme';
    onChange();
  }

  button.onclick = () => {
    const other = document.documentElement.dataset.theme === 'dark' ? 'light' : 'dark';
    choice = other === system() ? '' : other;
    storage()?.setItem(KEY, choice);
    apply();
  };
  dark.onchange = apply;
  apply();
}
