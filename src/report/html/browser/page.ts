/** Runs in the browser: the switch between light and dark, and the explanations on hover and focus. */

export function enableTheme(): void {
  const button = document.getElementById('theme') as HTMLButtonElement;
  const system = matchMedia('(prefers-color-scheme: dark)');
  const root = document.documentElement;
  const isDark = (): boolean => (root.dataset.theme ? root.dataset.theme === 'dark' : system.matches);
  const label = (): void => {
    button.textContent = isDark() ? 'Light theme' : 'Dark theme';
  };
  button.addEventListener('click', () => {
    root.dataset.theme = isDark() ? 'light' : 'dark';
    label();
  });
  system.addEventListener('change', label);
  label();
  button.hidden = false;
}

export function enableTips(): void {
  const GAP = 12;
  const box = document.getElementById('tip') as HTMLElement;
  let owner: HTMLElement | null = null;

  const hide = (): void => {
    box.hidden = true;
    owner?.removeAttribute('aria-describedby');
    owner = null;
  };
  const show = (event: Event): void => {
    hide();
    owner = event.target instanceof Element ? event.target.closest<HTMLElement>('[data-tip]') : null;
    if (!owner) return;
    owner.setAttribute('aria-describedby', box.id);
    box.textContent = owner.dataset.tip ?? '';
    box.hidden = false;
    const area = owner.getBoundingClientRect();
    const [x, y] = event instanceof MouseEvent ? [event.clientX, event.clientY] : [area.left, area.bottom - GAP];
    const left = Math.min(x + GAP, document.documentElement.clientWidth - box.offsetWidth - GAP);
    const top = y + GAP + box.offsetHeight < innerHeight ? y + GAP : y - GAP - box.offsetHeight;
    box.style.left = `${scrollX + Math.max(0, left)}px`;
    box.style.top = `${scrollY + Math.max(0, top)}px`;
  };
  document.addEventListener('pointermove', show);
  document.addEventListener('focusin', (event) => (event.target as Element).matches(':focus-visible') && show(event));
  document.addEventListener('focusout', hide);
  document.addEventListener('click', hide);
  document.addEventListener('keydown', (event) => event.key === 'Escape' && hide());
}
