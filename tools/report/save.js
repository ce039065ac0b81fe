"use strict";
// Puts a button below each figure, which saves it as a file that needs none of the page's styles.
for (const figure of document.querySelectorAll("svg")) {
  const button = Object.assign(document.createElement("button"), { textContent: "Save as SVG" });
  figure.after(button);
  button.addEventListener("click", () => {
    const copy = figure.cloneNode(true);
    copy.setAttribute("style", "font: 12px sans-serif; background: #fff");
    const file = new Blob([new XMLSerializer().serializeToString(copy)], { type: "image/svg+xml" });
    Object.assign(document.createElement("a"), { href: URL.createObjectURL(file), download: `${figure.id}.svg` }).click();
  });
}
