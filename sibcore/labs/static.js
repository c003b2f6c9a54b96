// Shows the stored picture for the present position of the controls. It does no mathematics.
(async (root) => {
  const packed = Uint8Array.from(atob(root.querySelector("script").textContent), (c) => c.charCodeAt(0));
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
  const [pieces, frames] = await new Response(stream).json();
  const form = root.querySelector("form");
  const row = root.querySelector(".sib-panels");
  let timer;

  function position(control, names) {
    const input = control.querySelector("input");
    if (input.type === "checkbox") return Number(input.checked);
    if (input.type === "radio") return Number(control.querySelector(":checked").value);
    input.setAttribute("aria-valuetext", names[input.value]);
    control.querySelector("output").textContent = names[input.value];
    return Number(input.value);
  }

  function show() {
    let index = 0;
    for (const control of form.querySelectorAll(".sib-control")) {
      const names = JSON.parse(control.dataset.names);
      index = index * names.length + position(control, names);
    }
    const [alt, readout, ...panels] = frames[index];
    row.innerHTML = panels
      .map(([width, ...parts]) => [width, parts.map((part) => pieces[part]).join("")])
      .map(([width, svg]) => `<div class="sib-panel" style="--width:${width}"><div class="sib-art">${svg}</div></div>`)
      .join("");
    row.setAttribute("aria-label", pieces[alt]);
    root.querySelector(".sib-readout").textContent = pieces[readout];
  }

  function pause() {
    clearInterval(timer);
    form.querySelectorAll("[value=Play]").forEach((button) => (button.textContent = "Play"));
  }

  form.addEventListener("click", ({ target }) => {
    if (target.type !== "button") return;
    const slider = target.parentElement.querySelector("input");
    const wasPlaying = target.textContent === "Pause";
    const step = (by) => {
      slider.value = Number(slider.value) + by;
      if (slider.value === slider.max) pause();
      show();
    };
    pause();
    if (target.value !== "Play") return step(target.value === "Back" ? -1 : 1);
    if (wasPlaying) return;
    if (slider.value === slider.max) step(-slider.max);
    target.textContent = "Pause";
    timer = setInterval(step, 300, 1);
  });
  form.addEventListener("input", show);
  form.addEventListener("submit", (event) => event.preventDefault());
  form.addEventListener("keydown", (event) => {
    if (event.key.startsWith("Arrow")) event.stopPropagation(); // or the page turns
  });
  form.addEventListener("reset", () => {
    pause();
    setTimeout(show);
  });
  show();
  root.dataset.ready = "true";
})(document.currentScript.parentElement);
