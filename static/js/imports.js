// A large file takes seconds to read or import, so the button says so and cannot be pressed twice.
for (const form of document.querySelectorAll("form[data-busy]")) {
  const button = form.querySelector("button");
  const label = button.textContent;
  form.addEventListener("submit", () => {
    button.textContent = form.dataset.busy;
    button.disabled = true;
  });
  // Going back may bring the page out of the browser's cache as it was left.
  window.addEventListener("pageshow", () => {
    button.textContent = label;
    button.disabled = false;
  });
}
