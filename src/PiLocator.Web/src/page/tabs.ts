/** The address's fragment names the view, so the phone's back button and a reload work as expected. */
export function startTabs(changed: (view: string) => void): void {
  const tabs = [...document.querySelectorAll<HTMLAnchorElement>("nav a")];
  const show = () => {
    const hash = tabs.some((tab) => tab.hash === location.hash) ? location.hash : "#map";
    for (const tab of tabs) tab.ariaCurrent = tab.hash === hash ? "page" : null;
    document.body.dataset.view = hash.slice(1);
    for (const scroller of document.querySelectorAll("main, #side")) scroller.scrollTop = 0;
    changed(hash.slice(1));
  };
  addEventListener("hashchange", show);
  show();
}
