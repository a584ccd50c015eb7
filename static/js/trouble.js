// The banner that says why something was not saved.
const banner = document.getElementById("trouble");

export function showTrouble(text, ...extras) {
  banner.replaceChildren(text, " ", ...extras);
  banner.hidden = false;
}

export const showOffline = () => showTrouble(banner.dataset.offline);
export const showFailure = () => showTrouble(banner.dataset.failed);

export function clearTrouble() {
  banner.hidden = true;
}
