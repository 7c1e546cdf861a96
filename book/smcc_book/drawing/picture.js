for (const root of document.querySelectorAll(".smcc-picture[data-frames]:not([data-ready])")) {
  root.dataset.ready = "";
  const [pieces, frames] = JSON.parse(root.dataset.frames);
  const slider = root.querySelector("input");
  const [back, next] = root.querySelectorAll("button");

  const draw = () => {
    const [label, caption, role, html] = frames[slider.value];
    root.querySelector("output").textContent = slider.ariaValueText = label;
    root.querySelector(".smcc-caption").textContent = caption;
    const unfolded = [...root.querySelectorAll("details")].map((note) => note.open);
    root.querySelector(".smcc-stage").innerHTML = html.map((piece) => pieces[piece]).join("");
    root.querySelectorAll("details").forEach((note, i) => (note.open = unfolded[i]));
    for (const line of root.querySelectorAll("[data-roles]"))
      line.ariaCurrent = line.dataset.roles.split(" ").includes(role);
    const marked = [...root.querySelectorAll("li[aria-current=true]")];
    if (marked.length) { // on a phone the listing scrolls in its own box
      const [box, first, last] = [root.querySelector(".smcc-listings"), marked[0], marked.at(-1)];
      box.scrollTop = (first.offsetTop + last.offsetTop + last.offsetHeight - box.clientHeight) / 2;
    }
    back.ariaDisabled = slider.value === slider.min;
    next.ariaDisabled = slider.value === slider.max;
  };
  back.onclick = () => draw(slider.stepDown());
  next.onclick = () => draw(slider.stepUp());
  slider.oninput = draw;
  slider.parentElement.onkeydown = (event) => event.stopPropagation(); // or JupyterLab takes it
  draw();
}
