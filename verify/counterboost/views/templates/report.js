const steps = document.querySelectorAll("template[data-step]");
const [slider, previous, next, view] = ["slider", "previous", "next", "step"].map(
  (id) => document.getElementById(id),
);

function show(index) {
  slider.value = index; // the slider keeps it within range
  const at = slider.valueAsNumber;
  view.replaceChildren(steps[at].content.cloneNode(true));
  previous.disabled = at === 0;
  next.disabled = at === steps.length - 1;
  for (const picture of document.querySelectorAll("[data-pitch]")) {
    const shift = (steps[at].dataset.step - 1) * picture.dataset.pitch;
    picture.querySelector("[id$=cursor]").setAttribute("transform", `translate(${shift} 0)`);
  }
}

slider.addEventListener("input", () => show(slider.valueAsNumber));
previous.addEventListener("click", () => show(slider.valueAsNumber - 1));
next.addEventListener("click", () => show(slider.valueAsNumber + 1));
document.addEventListener("keydown", (event) => {
  const move = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  const modified = event.altKey || event.ctrlKey || event.metaKey;
  if (move && !modified && event.target !== slider) show(slider.valueAsNumber + move);
});
show(slider.valueAsNumber); // the start, or the step that failed
