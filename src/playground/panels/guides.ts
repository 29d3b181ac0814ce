/** Opens the guide that a fragment such as `#tutorial` names, if it names one. */
export function openGuide(fragment: string): boolean {
  const guides = [...document.querySelectorAll("dialog")];
  const named = guides.find(({ id }) => fragment === `#${id}`);
  if (!named) return false;
  for (const guide of guides) guide.close();
  named.showModal();
  return true;
}

/** A link to a guide leaves the address alone, since that holds the query. */
export function connectGuides(): void {
  for (const link of document.querySelectorAll("a")) {
    link.addEventListener("click", (event) => {
      if (openGuide(link.hash)) event.preventDefault();
    });
  }
}
