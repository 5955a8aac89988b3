/** Runs in the browser: zooming. Every level of a treemap is already in the page, and one of them is shown. */

export function enableTreemaps(): void {
  for (const map of document.querySelectorAll<HTMLElement>('.treemap')) {
    const level = (id: string | undefined): HTMLElement | null => map.querySelector(`[data-level="${id}"]`);
    let shown = level('0') as HTMLElement;

    const zoom = (next: HTMLElement | null): void => {
      if (!next) return;
      const cameFrom = next.querySelector<HTMLElement>(`.tile[data-zoom="${shown.dataset.level}"]`);
      shown.hidden = true;
      next.hidden = false;
      shown = next;
      (cameFrom ?? next.querySelector<HTMLElement>('.tile'))?.focus({ preventScroll: true });
    };

    map.addEventListener('click', (event) => {
      zoom(level((event.target as Element).closest<HTMLElement>('[data-zoom]')?.dataset.zoom));
    });
    map.addEventListener('keydown', (event) => {
      if (event.key === 'Escape' || event.key === 'Backspace') zoom(level(shown.dataset.parent));
      const step = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 }[event.key];
      if (!step) return;
      const tiles = [...shown.querySelectorAll<HTMLElement>('.tile')];
      tiles.at((tiles.indexOf(event.target as HTMLElement) + step) % tiles.length)?.focus();
      event.preventDefault();
    });
  }
}
