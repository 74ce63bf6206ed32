// The pages work without this. It adds the theme switch, and keeps a live page up to date.
'use strict';

const REFRESH_MILLIS = 3000;
const root = document.documentElement;

function storedTheme() {
  try {
    return localStorage.getItem('weft.theme');
  } catch (storageIsOff) {
    return null;
  }
}

function setUpTheme(button) {
  const other = () => {
    const system = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
    return (root.dataset.theme || system) === 'dark' ? 'light' : 'dark';
  };
  const label = () => (button.textContent = other() === 'dark' ? 'Dark theme' : 'Light theme');
  button.addEventListener('click', () => {
    root.dataset.theme = other();
    label();
    localStorage.setItem('weft.theme', root.dataset.theme);
  });
  label();
  button.hidden = false;
}

// Replacing the content would take away what someone has focused, selected or unfolded.
function isInUse(main) {
  return (
    main.contains(document.activeElement) ||
    !getSelection().isCollapsed ||
    main.querySelector('details[open]') !== null ||
    [...main.querySelectorAll('.scroll')].some((box) => box.scrollLeft > 0)
  );
}

async function refresh(main) {
  if (!document.hidden && !isInUse(main)) {
    const response = await fetch(location.href).catch(() => null);
    const text = response && response.ok ? await response.text() : '';
    const fresh = new DOMParser().parseFromString(text, 'text/html').querySelector('main[data-live]');
    if (!fresh) {
      const notice = document.createElement('p');
      notice.className = 'warning';
      notice.textContent = 'This page is no longer updated. The application may have ended.';
      main.prepend(notice);
      return;
    }
    if (!isInUse(main)) {
      main.replaceChildren(...fresh.childNodes);
    }
  }
  setTimeout(refresh, REFRESH_MILLIS, main);
}

// Before the first paint, so that the other theme does not flash.
if (storedTheme()) {
  root.dataset.theme = storedTheme();
}

document.addEventListener('DOMContentLoaded', () => {
  setUpTheme(document.getElementById('theme'));
  const live = document.querySelector('main[data-live]');
  if (live) {
    setTimeout(refresh, REFRESH_MILLIS, live);
  }
});
