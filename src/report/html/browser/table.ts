/** Runs in the browser: sorting, searching and unfolding the tables that `dataTable` wrote. */

export function enableTables(): void {
  for (const frame of document.querySelectorAll<HTMLElement>('.data')) {
    const body = frame.querySelector('tbody') as HTMLTableSectionElement;
    const headings = [...frame.querySelectorAll('th')];
    const search = frame.querySelector('input');
    const more = frame.querySelector<HTMLButtonElement>('.more');
    const status = frame.querySelector('output');
    const rows = [...body.rows];
    let limit = Number(frame.dataset.fold);

    const refresh = (): void => {
      const words = (search?.value ?? '').toLowerCase().split(/\s+/);
      let found = 0;
      for (const row of rows) {
        const text = [...row.cells].map((cell) => cell.textContent?.toLowerCase()).join(' ');
        row.hidden = !words.every((word) => text.includes(word)) || ++found > limit;
      }
      if (status) status.value = `${Math.min(found, limit)} of ${found}${found < rows.length ? ' matching' : ''}`;
      if (more) more.hidden = found <= limit;
    };

    const sortBy = (heading: HTMLTableCellElement): void => {
      const numeric = rows.some((row) => row.cells[heading.cellIndex].dataset.value !== undefined);
      const descending = heading.ariaSort ? heading.ariaSort === 'ascending' : numeric;
      const cell = (row: HTMLTableRowElement): HTMLElement => row.cells[heading.cellIndex];
      const order = (a: HTMLElement, b: HTMLElement): number =>
        numeric
          ? Number(a.dataset.value ?? 0) - Number(b.dataset.value ?? 0)
          : (a.textContent ?? '').localeCompare(b.textContent ?? '', 'en', { numeric: true });
      rows.sort((a, b) => (descending ? -1 : 1) * order(cell(a), cell(b)));
      body.append(...rows);
      for (const other of headings) other.removeAttribute('aria-sort');
      heading.setAttribute('aria-sort', descending ? 'descending' : 'ascending');
      refresh();
    };

    for (const heading of headings) heading.addEventListener('click', () => sortBy(heading));
    search?.addEventListener('input', refresh);
    more?.addEventListener('click', () => {
      limit = rows.length;
      refresh();
      frame.querySelector<HTMLElement>('.scroll')?.focus({ preventScroll: true });
    });
    refresh();
  }
}
